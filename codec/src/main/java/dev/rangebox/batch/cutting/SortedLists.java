package dev.rangebox.batch.cutting;

import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;

/**
 * The positions of a compact problem in the order of each of its last three axes, which the paper hands down so that no
 * subproblem has to sort long keys. In Theorem 4.5 they are grouped by the nodes of one level, and sorted within each.
 */
final class SortedLists {
    static final int AXES = 3;

    final int[][] positions;

    SortedLists(Problem compact) {
        positions = new int[AXES][compact.size()];
        for (int axis = 0; axis < AXES; axis++) {
            int[] ranks = compact.ranks(compact.dimensions() - AXES + axis);
            for (int at = 0; at < compact.size(); at++) {
                positions[axis][ranks[at]] = at;
            }
        }
    }

    /** Groups the lists by {@code places[position] >>> shift}, keeping their order. Returns where each group starts. */
    int[] group(int[] places, int shift, int groups) {
        int[] starts = new int[groups + 1];
        for (int place : places) {
            starts[(place >>> shift) + 1]++;
        }
        RadixSort.accumulate(starts);
        int[] grouped = new int[places.length];
        for (int axis = 0; axis < AXES; axis++) {
            int[] next = starts.clone();
            int[] list = positions[axis];
            for (int at : list) {
                grouped[next[places[at] >>> shift]++] = at;
            }
            positions[axis] = grouped;
            grouped = list;
        }
        return starts;
    }
}
