package dev.rangebox.batch;

import java.util.Arrays;

/** Half-open rectangles [left, right) × [bottom, top) in rank space, column by column. Some may be empty. */
final class Rectangles {
    final int[] left;
    final int[] right;
    final int[] bottom;
    final int[] top;
    int count;

    Rectangles(int capacity) {
        left = new int[capacity];
        right = new int[capacity];
        bottom = new int[capacity];
        top = new int[capacity];
    }

    /** The rectangles that are not empty, in the order of one of their sides. */
    int[] sortedBy(int[] side, Sorter sorter) {
        long[] sorted = sorter.byRank(side, 0, count);
        int[] order = new int[count];
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int at = Sorter.index(sorted[i]);
            order[kept] = at;
            kept += left[at] < right[at] && bottom[at] < top[at] ? 1 : 0;
        }
        return Arrays.copyOf(order, kept);
    }
}
