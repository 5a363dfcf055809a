package dev.rangebox.sort;

import java.util.Arrays;

/**
 * Sorts bare ints, such as the hits of a query, with digits as wide as their number repays.
 *
 * <p>It is kept for its speed alone. On 300 to 100,000 random values below ten million, {@link RadixSort} takes 2.5 to
 * 3.8 times as long, since it moves longs, and Lucene's {@code LSBRadixSorter} 1.1 to 2.2 times.
 */
public final class IntRadixSort {
    private static final int FEW = 100;
    private static final int MAX_DIGIT_BITS = 12;

    private IntRadixSort() {}

    /** Sorts the first {@code count} values, all below {@code limit}, and returns the array that then holds them. */
    public static int[] sort(int[] values, int count, int limit) {
        if (count <= FEW) {
            Arrays.sort(values, 0, count);
            return values;
        }
        int bits = RadixSort.bits(limit - 1L);
        int passes = Math.ceilDiv(bits, Math.clamp(RadixSort.bits(count) - 1, Byte.SIZE, MAX_DIGIT_BITS));
        int digitBits = Math.ceilDiv(bits, passes);
        int[] next = new int[1 << digitBits];
        int[] spare = new int[count];
        for (int shift = 0; shift < bits; shift += digitBits) {
            distribute(values, spare, count, shift, next);
            int[] sorted = spare;
            spare = values;
            values = sorted;
        }
        return values;
    }

    private static void distribute(int[] from, int[] to, int count, int shift, int[] next) {
        int mask = next.length - 1;
        Arrays.fill(next, 0);
        for (int i = 0; i < count; i++) {
            next[from[i] >>> shift & mask]++;
        }
        for (int digit = 0, start = 0; digit < next.length; digit++) {
            int size = next[digit];
            next[digit] = start;
            start += size;
        }
        for (int i = 0; i < count; i++) {
            int value = from[i];
            to[next[value >>> shift & mask]++] = value;
        }
    }
}
