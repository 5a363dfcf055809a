package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * The compressed, sorted keys of one axis. It turns a key into a rank by predecessor search and a rank back into its
 * key, which is the reduction to rank space of section 1.1. Keys are any signed 64-bit values, with ties.
 *
 * <p>Keys are cut into runs of 64. The first of each is in a {@link SortedLongs}, and all are stored as distances from
 * it, as narrow as the run allows: nothing for a run of ties, and whole 8-byte values past 56 bits.
 *
 * <p>Header: the number of keys, the header of the runs' first keys, and the address of the runs' 8-byte handles.
 */
public record SortedKeys(int size, SortedLongs firsts, long handlesAt) {
    private static final int RUN_SHIFT = 6;
    private static final int RUN = 1 << RUN_SHIFT;

    /** Writes the first {@code size} of the sorted keys, and returns the header. */
    public static long write(Output out, long[] keys, int size, boolean withTrie) throws IOException {
        int runs = Math.ceilDiv(size, RUN);
        long[] firsts = new long[runs];
        long[] handles = new long[runs];
        for (int run = 0; run < runs; run++) {
            int from = run << RUN_SHIFT;
            int to = Math.min(size, from + RUN);
            int bits = PackedArray.bitsFor(keys[to - 1] - keys[from]);
            firsts[run] = keys[from];
            handles[run] = PackedArray.handle(out.position(), bits);
            for (int i = from; i < to; i++) {
                if (bits > PackedArray.MAX_BITS) {
                    out.putLong(keys[i]);
                } else {
                    out.putBits(keys[i] - keys[from], bits);
                }
            }
            out.endBits();
        }
        return out.header(size, SortedLongs.write(out, firsts, runs, withTrie), out.longs(handles, runs));
    }

    /** The keys with the given header. */
    public static SortedKeys read(Memory memory, long header) throws IOException {
        return new SortedKeys(
                memory.intField(header, 0), new SortedLongs(memory, memory.field(header, 1)), memory.field(header, 2));
    }

    /** The key of a rank. */
    public long get(Memory memory, int rank) throws IOException {
        PackedArray run = PackedArray.of(memory.field(handlesAt, rank >>> RUN_SHIFT));
        return run.bits() > PackedArray.MAX_BITS
                ? memory.field(run.at(), rank % RUN)
                : firsts.get(memory, rank >>> RUN_SHIFT) + run.getLong(memory, rank % RUN);
    }

    /** How many keys are less than the given one. */
    public int countBelow(Memory memory, long key) throws IOException {
        int index = firsts.countBelow(memory, key) - 1;
        if (index < 0) {
            return 0;
        }
        int from = index << RUN_SHIFT;
        int length = Math.min(RUN, size - from);
        PackedArray run = PackedArray.of(memory.field(handlesAt, index));
        if (run.bits() > PackedArray.MAX_BITS) {
            int below = 1;
            while (below < length && memory.field(run.at(), below) < key) {
                below++;
            }
            return from + below;
        }
        long distance = key - firsts.get(memory, index);
        // A distance past the range of a long wraps to below zero.
        return from + (distance < 0 ? length : run.ceiling(memory, 0, length, distance));
    }

    /** How many keys are at most the given one. */
    public int countUpTo(Memory memory, long key) throws IOException {
        return key == Long.MAX_VALUE ? size : countBelow(memory, key + 1);
    }
}
