package dev.rangebox.batch.location;

import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/** Half-open rectangles [left, right) × [bottom, top) in rank space, column by column. Some may be empty. */
public final class Rectangles {
    public final int[] left;
    public final int[] right;
    public final int[] bottom;
    public final int[] top;
    public int count;

    public Rectangles(int capacity) {
        left = new int[capacity];
        right = new int[capacity];
        bottom = new int[capacity];
        top = new int[capacity];
    }

    /** The rectangles that are not empty, in the order of one of their edges. */
    int[] sortedBy(int[] edge, RadixSort sorter) {
        long[] sorted = sorter.byRank(edge, 0, count);
        int[] order = new int[count];
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int at = RadixSort.index(sorted[i]);
            order[kept] = at;
            kept += left[at] < right[at] && bottom[at] < top[at] ? 1 : 0;
        }
        return Arrays.copyOf(order, kept);
    }
}
