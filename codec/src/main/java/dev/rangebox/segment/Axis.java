package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.storage.FormatVersion;
import dev.rangebox.succinct.RankColumn;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;

/**
 * The rank space of one axis in one block. Slots with no key take the lowest ranks, and equal keys rank by slot, so the
 * ranks are a permutation.
 *
 * <p>Header: the header of the keys, the address of the zones, and the column of each slot's rank. For each zone of
 * {@link Block#ZONE} slots, two 4-byte values give the least rank and the greatest.
 *
 * @param least the least key, if there is one
 * @param greatest the greatest key
 */
record Axis(SortedKeys keys, long zonesAt, RankColumn ranks, long least, long greatest) {
    private static final int KEYS = 0;
    private static final int ZONES = 1;
    private static final int FIXED_FIELDS = 2;

    /** Writes an axis whose keys are written already, and returns the header. */
    static long write(Output out, long keysHeader, int[] ranks) throws IOException {
        long[] header = new long[FIXED_FIELDS + RankColumn.FIELDS];
        header[KEYS] = keysHeader;
        header[ZONES] = out.position();
        for (int start = 0; start < ranks.length; start += Block.ZONE) {
            int least = Integer.MAX_VALUE;
            int greatest = 0;
            for (int slot = start, end = Math.min(ranks.length, start + Block.ZONE); slot < end; slot++) {
                least = Math.min(least, ranks[slot]);
                greatest = Math.max(greatest, ranks[slot]);
            }
            out.putInt(least);
            out.putInt(greatest);
        }
        RankColumn.write(out, ranks, ranks.length, header, FIXED_FIELDS);
        return out.header(header);
    }

    static Axis read(Memory memory, long header, int version) throws IOException {
        SortedKeys keys = SortedKeys.read(memory, memory.field(header, KEYS), version >= FormatVersion.LEAN);
        return new Axis(
                keys,
                memory.field(header, ZONES),
                RankColumn.read(memory, header, FIXED_FIELDS),
                keys.size() == 0 ? 0 : keys.get(memory, 0),
                keys.size() == 0 ? 0 : keys.get(memory, keys.size() - 1));
    }

    /** Whether a range lies beside all the keys. */
    boolean misses(long min, long max) {
        return keys.size() == 0 || max < least || min > greatest;
    }

    /** The slots with no key. */
    int missing() {
        return ranks.limit() - keys.size();
    }

    /** The first rank whose key is at least {@code min}. */
    int from(Memory memory, long min) throws IOException {
        return missing() + (min == Long.MIN_VALUE ? 0 : keys.countBelow(memory, min));
    }

    /** One past the last rank whose key is at most {@code max}. */
    int to(Memory memory, long max) throws IOException {
        return missing() + keys.countUpTo(memory, max);
    }

    /** The key of a rank that has one. */
    long key(Memory memory, int rank) throws IOException {
        return keys.get(memory, rank - missing());
    }

    int leastInZone(Memory memory, int zone) throws IOException {
        return memory.getInt(zonesAt + 2L * Integer.BYTES * zone);
    }

    int greatestInZone(Memory memory, int zone) throws IOException {
        return memory.getInt(zonesAt + 2L * Integer.BYTES * zone + Integer.BYTES);
    }
}
