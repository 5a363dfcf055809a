package dev.rangebox.search;

import dev.rangebox.succinct.PackedArray;
import java.util.Arrays;

/** Puts hits in order, by a radix sort whose digits are as wide as their number repays. */
final class SlotSorter {
    private static final int FEW = 100;
    private static final int MAX_DIGIT_BITS = 12;

    private SlotSorter() {}

    /** Sorts the first {@code count} values, all below {@code limit}, and returns the array that then holds them. */
    static int[] sort(int[] slots, int count, int limit) {
        if (count <= FEW) {
            Arrays.sort(slots, 0, count);
            return slots;
        }
        int bits = PackedArray.bitsFor(limit - 1L);
        int passes = Math.ceilDiv(bits, Math.clamp(PackedArray.bitsFor(count) - 1, Byte.SIZE, MAX_DIGIT_BITS));
        int digitBits = Math.ceilDiv(bits, passes);
        int[] next = new int[1 << digitBits];
        int[] spare = new int[count];
        for (int shift = 0; shift < bits; shift += digitBits) {
            distribute(slots, spare, count, shift, next);
            int[] sorted = spare;
            spare = slots;
            slots = sorted;
        }
        return slots;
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
            int slot = from[i];
            to[next[slot >>> shift & mask]++] = slot;
        }
    }
}
