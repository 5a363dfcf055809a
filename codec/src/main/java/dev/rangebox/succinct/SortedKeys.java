package dev.rangebox.succinct;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import org.apache.lucene.util.MathUtil;

/**
 * The compressed, sorted keys of one axis. It turns a key into a rank by predecessor search and a rank back into its
 * key, which is the reduction to rank space of section 1.1. Keys are any signed 64-bit values, with ties.
 *
 * <p>Keys are cut into runs of 64. The first of each is in a {@link SortedLongs}, and all are stored as distances from
 * it, in the greatest unit that divides them all. A run takes nothing if it is all ties, is packed if it is very
 * narrow, holds whole 8-byte keys past 56 bits, and is otherwise an {@link EliasFano}. Its handle is that of a {@link
 * PackedArray}, whose width is 128 plus the low bits for that code.
 *
 * <p>Header: the number of keys, the header of the runs' first keys, the address of the runs' 8-byte handles, and the
 * unit, which version 0 lacks.
 */
public record SortedKeys(int size, SortedLongs firsts, long handlesAt, long unit) {
    private static final int SIZE = 0;
    private static final int FIRSTS = 1;
    private static final int HANDLES = 2;
    private static final int UNIT = 3;

    private static final int RUN_SHIFT = 6;
    private static final int RUN = 1 << RUN_SHIFT;
    private static final int CODED = 128;
    private static final int MAX_PACKED_BITS = 2;
    private static final int LOADED_BYTES = 96;

    /** Writes the first {@code size} of the sorted keys, and returns the header. */
    public static long write(Output out, long[] keys, int size, boolean withTrie) throws IOException {
        int runs = Math.ceilDiv(size, RUN);
        long unit = unit(keys, size);
        long[] firsts = new long[runs];
        long[] handles = new long[runs];
        long[] distances = new long[RUN];
        for (int run = 0; run < runs; run++) {
            int from = run << RUN_SHIFT;
            firsts[run] = keys[from];
            long at = out.position();
            handles[run] =
                    PackedArray.handle(at, writeRun(out, keys, from, Math.min(RUN, size - from), unit, distances));
        }
        return out.header(size, SortedLongs.write(out, firsts, runs, withTrie), out.longs(handles, runs), unit);
    }

    private static long unit(long[] keys, int size) {
        long unit = 0;
        for (int i = 1; i < size && unit != 1; i++) {
            long gap = keys[i] - keys[i - 1];
            // A gap past the range of a long wraps to below zero.
            unit = gap < 0 ? 1 : gap == 0 || gap == unit ? unit : MathUtil.gcd(unit, gap);
        }
        return Math.max(1, unit);
    }

    /** Returns the width for the run's handle. */
    private static int writeRun(Output out, long[] keys, int from, int count, long unit, long[] distances)
            throws IOException {
        if (PackedArray.bitsFor(keys[from + count - 1] - keys[from]) > PackedArray.MAX_BITS) {
            for (int i = 0; i < count; i++) {
                out.putLong(keys[from + i]);
            }
            return Long.SIZE;
        }
        for (int i = 0; i < count; i++) {
            distances[i] = unit == 1 ? keys[from + i] - keys[from] : (keys[from + i] - keys[from]) / unit;
        }
        int bits = PackedArray.bitsFor(distances[count - 1]);
        if (bits > MAX_PACKED_BITS) {
            int lowBits = Math.max(0, bits - EliasFano.HIGH_BITS);
            EliasFano.write(out, distances, count, lowBits);
            return CODED + lowBits;
        }
        for (int i = 0; i < count; i++) {
            out.putBits(distances[i], bits);
        }
        out.endBits();
        return bits;
    }

    /** The keys with the given header. */
    public static SortedKeys read(Memory memory, long header) throws IOException {
        return read(memory, header, true);
    }

    /** The keys with a header that may be too old to have a unit. */
    public static SortedKeys read(Memory memory, long header, boolean hasUnit) throws IOException {
        return new SortedKeys(
                memory.intField(header, SIZE),
                new SortedLongs(memory, memory.field(header, FIRSTS)),
                memory.field(header, HANDLES),
                hasUnit ? memory.field(header, UNIT) : 1);
    }

    /** The key of a rank. */
    public long get(Memory memory, int rank) throws IOException {
        PackedArray run = PackedArray.of(memory.field(handlesAt, rank >>> RUN_SHIFT));
        int index = rank & (RUN - 1);
        if (isWhole(run)) {
            return memory.field(run.at(), index);
        }
        long distance = run.bits() >= CODED ? coded(run).get(memory, index) : run.getLong(memory, index);
        return firsts.get(memory, rank >>> RUN_SHIFT) + distance * unit;
    }

    /** How many keys are less than the given one. */
    public int countBelow(Memory memory, long key) throws IOException {
        return countBelow(memory, key, firsts.countBelow(memory, key));
    }

    void loadHandle(Loads loads, Memory memory, int run) {
        loads.add(memory, handlesAt + (long) run * Long.BYTES);
    }

    /** Asks for the start of a run, which is all of it unless its keys are far apart. */
    void loadRun(Loads loads, Memory memory, int run) throws IOException {
        loads.add(memory, PackedArray.of(memory.field(handlesAt, run)).at(), LOADED_BYTES);
    }

    /** How many keys are less than one, given how many runs start with such a key. */
    int countBelow(Memory memory, long key, int runs) throws IOException {
        int index = runs - 1;
        if (index < 0) {
            return 0;
        }
        int from = index << RUN_SHIFT;
        int length = Math.min(RUN, size - from);
        PackedArray run = PackedArray.of(memory.field(handlesAt, index));
        if (isWhole(run)) {
            int below = 1;
            for (int end = length; below < end; ) {
                int middle = (below + end) >>> 1;
                if (memory.field(run.at(), middle) < key) {
                    below = middle + 1;
                } else {
                    end = middle;
                }
            }
            return from + below;
        }
        long distance = key - firsts.get(memory, index);
        if (distance < 0) {
            // It is past the range of a long.
            return from + length;
        }
        long units = unit == 1 ? distance : Math.ceilDiv(distance, unit);
        return from
                + (run.bits() >= CODED
                        ? coded(run).countBelow(memory, length, units)
                        : run.ceiling(memory, 0, length, units));
    }

    private static boolean isWhole(PackedArray run) {
        return run.bits() > PackedArray.MAX_BITS && run.bits() < CODED;
    }

    private static EliasFano coded(PackedArray run) {
        return new EliasFano(run.at(), run.bits() - CODED);
    }

    /** How many keys are at most the given one. */
    public int countUpTo(Memory memory, long key) throws IOException {
        return key == Long.MAX_VALUE ? size : countBelow(memory, key + 1);
    }
}
