package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.XFastTrie;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The reduction to rank space of section 3.1: distinct coordinates in order, under predecessor search in O(lg lg U)
 * expected probes. A trie over every 512th narrows the search, unless they are few. Consecutive ones are not stored.
 *
 * <p>Header: the number of coordinates, the least, and one past the greatest, as 4-byte values; then, unless they are
 * consecutive, the handle of their distances from the least; then, if they are many, the header of the trie.
 */
record SortedRanks(
        int size,
        int min,
        int limit,
        PackedArray distances,
        @Nullable XFastTrie trie) {
    private static final int SAMPLE_BITS = 9;
    private static final int MAX_WITHOUT_TRIE = 1 << 12;
    private static final PackedArray NO_DISTANCES = PackedArray.of(0);

    private static final int SIZE_AND_MIN_AT = 0;
    private static final int LIMIT_AT = 8;
    private static final int DISTANCES_AT = 12;
    private static final int TRIE_AT = 20;

    /** Writes at least one coordinate, in rising order, and returns the header. */
    static long write(Output out, int[] sorted) throws IOException {
        int min = sorted[0];
        int limit = sorted[sorted.length - 1] + 1;
        long[] parts = {};
        if (limit - min > sorted.length) {
            int[] distances = new int[sorted.length];
            Arrays.setAll(distances, i -> sorted[i] - min);
            long handle = PackedArray.write(out, distances, distances.length);
            parts = sorted.length <= MAX_WITHOUT_TRIE
                    ? new long[] {handle}
                    : new long[] {handle, writeTrie(out, distances)};
        }
        long header = out.header((long) min << Integer.SIZE | sorted.length);
        out.putInt(limit);
        out.header(parts);
        return header;
    }

    private static long writeTrie(Output out, int[] distances) throws IOException {
        int bits = PackedArray.bitsFor(distances[distances.length - 1]);
        long[] samples = new long[distances.length >>> SAMPLE_BITS];
        Arrays.setAll(samples, i -> XFastTrie.widen(distances[((i + 1) << SAMPLE_BITS) - 1], bits));
        return XFastTrie.write(out, samples, samples.length, bits);
    }

    /** Writes distinct coordinates in any order, given the rank of each, and returns the header. */
    static long write(Output out, int[] coordinates, int[] ranks) throws IOException {
        return write(out, ZOrder.placed(coordinates, ranks));
    }

    static SortedRanks read(Memory memory, long header) throws IOException {
        long sizeAndMin = memory.getLong(header + SIZE_AND_MIN_AT);
        int size = (int) sizeAndMin;
        int min = (int) (sizeAndMin >>> Integer.SIZE);
        int limit = memory.getInt(header + LIMIT_AT);
        if (limit - min == size) {
            return new SortedRanks(size, min, limit, NO_DISTANCES, null);
        }
        PackedArray distances = PackedArray.of(memory.getLong(header + DISTANCES_AT));
        XFastTrie trie = size <= MAX_WITHOUT_TRIE
                ? null
                : XFastTrie.read(memory, memory.getLong(header + TRIE_AT), distances.bits());
        return new SortedRanks(size, min, limit, distances, trie);
    }

    /** The coordinate with a rank. */
    int get(Memory memory, int rank) throws IOException {
        return min + (limit - min == size ? rank : distances.get(memory, rank));
    }

    /** The ranks of the coordinates in a range. */
    Interval ranks(Memory memory, Interval range) throws IOException {
        return new Interval(countBelow(memory, range.from()), countBelow(memory, range.to()));
    }

    int countBelow(Memory memory, int coordinate) throws IOException {
        if (coordinate <= min || coordinate >= limit || limit - min == size) {
            return coordinate >= limit ? size : Math.max(0, coordinate - min);
        }
        int distance = coordinate - min;
        if (trie == null) {
            return distances.ceiling(memory, 0, size, distance);
        }
        int from = trie.countBelow(memory, XFastTrie.widen(distance, distances.bits())) << SAMPLE_BITS;
        return distances.ceiling(memory, from, Math.min(size, from + (1 << SAMPLE_BITS) - 1), distance);
    }
}
