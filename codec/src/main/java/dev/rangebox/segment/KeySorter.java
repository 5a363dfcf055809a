package dev.rangebox.segment;

import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/**
 * Sorts keys together with their slots, keeping the order of equal keys. It is a radix sort from the lowest digit, over
 * only the bits in which the keys differ, and holds a second copy of both arrays.
 */
final class KeySorter {
    private static final int MAX_DIGIT_BITS = 11;

    private KeySorter() {}

    /** Sorts the first {@code count} entries of both arrays. */
    static void sort(long[] keys, int[] slots, int count, Output abortable) throws IOException {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        boolean sorted = true;
        for (int i = 0; i < count; i++) {
            sorted &= keys[i] >= max;
            min = Math.min(min, keys[i]);
            max = Math.max(max, keys[i]);
        }
        if (sorted) {
            return;
        }
        int bits = PackedArray.bitsFor(max - min);
        int passes = Math.ceilDiv(bits, Math.clamp(PackedArray.bitsFor(count), 4, MAX_DIGIT_BITS));
        int digitBits = Math.ceilDiv(bits, passes);
        int mask = (1 << digitBits) - 1;
        int[] next = new int[mask + 2];
        long[] fromKeys = keys;
        int[] fromSlots = slots;
        long[] toKeys = new long[count];
        int[] toSlots = new int[count];
        for (int shift = 0; shift < bits; shift += digitBits) {
            abortable.checkAborted();
            Arrays.fill(next, 0);
            for (int i = 0; i < count; i++) {
                next[((int) ((fromKeys[i] - min) >>> shift) & mask) + 1]++;
            }
            for (int digit = 1; digit <= mask; digit++) {
                next[digit] += next[digit - 1];
            }
            for (int i = 0; i < count; i++) {
                int position = next[(int) ((fromKeys[i] - min) >>> shift) & mask]++;
                toKeys[position] = fromKeys[i];
                toSlots[position] = fromSlots[i];
            }
            long[] spareKeys = fromKeys;
            int[] spareSlots = fromSlots;
            fromKeys = toKeys;
            fromSlots = toSlots;
            toKeys = spareKeys;
            toSlots = spareSlots;
        }
        System.arraycopy(fromKeys, 0, keys, 0, count);
        System.arraycopy(fromSlots, 0, slots, 0, count);
    }
}
