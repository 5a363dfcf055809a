package dev.rangebox.selection;

import java.util.Arrays;
import org.apache.lucene.internal.hppc.IntArrayList;

/** Sets of codes or rows, each held as the ends of its half-open ranges, in order. */
public final class Ranges {
    private Ranges() {}

    /** Adds a range that starts no earlier than the last one ends. */
    static void append(IntArrayList ranges, int from, int to) {
        if (from >= to) {
            return;
        }
        if (!ranges.isEmpty() && ranges.get(ranges.size() - 1) == from) {
            ranges.set(ranges.size() - 1, to);
        } else {
            ranges.add(from, to);
        }
    }

    static int[] intersect(int[] first, int[] second) {
        IntArrayList both = new IntArrayList();
        for (int i = 0, j = 0; i < first.length && j < second.length; ) {
            append(both, Math.max(first[i], second[j]), Math.min(first[i + 1], second[j + 1]));
            if (first[i + 1] < second[j + 1]) {
                i += 2;
            } else {
                j += 2;
            }
        }
        return both.toArray();
    }

    /** How many members it has from one number to before another. */
    public static int count(int[] ranges, int from, int to) {
        int count = 0;
        for (int i = 0; i < ranges.length; i += 2) {
            count += Math.max(0, Math.min(to, ranges[i + 1]) - Math.max(from, ranges[i]));
        }
        return count;
    }

    static boolean contains(int[] ranges, int member) {
        int found = Arrays.binarySearch(ranges, member);
        return ((found >= 0 ? found : -found) & 1) == 0;
    }
}
