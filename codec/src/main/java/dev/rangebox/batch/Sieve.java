package dev.rangebox.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Removes, before anything is sorted, the points that a few strong points beat.
 *
 * <p>The strong points are chosen greedily from a random sample, for as long as each beats enough of the sample to pay
 * for its pass. Takes O(n) time. On most real inputs it leaves a few percent of the points.
 */
final class Sieve {
    private static final int MAX_SAMPLE = 1024;
    private static final int POINTS_FOR_EACH_SAMPLED = 64;
    private static final int MAX_PIVOTS = 32;

    /** A pivot must beat one in this many of the points that are left. */
    private static final int WORTH = 32;

    private static final int BLOCK = 2048;

    private Sieve() {}

    /** Marks points that are above some other point. Never marks a minimal one. */
    static boolean[] beaten(Run run, Points points) {
        boolean[] beaten = new boolean[points.size()];
        List<long[]> pivots = pivots(run, points);
        if (pivots.isEmpty()) {
            return beaten;
        }
        Arrays.fill(beaten, true);
        int[] rows = new int[BLOCK];
        for (int from = 0; from < points.size(); from += BLOCK) {
            int count = Math.min(BLOCK, points.size() - from);
            for (int i = 0; i < count; i++) {
                rows[i] = from + i;
            }
            for (long[] pivot : pivots) {
                run.step(count);
                count = survivors(points, pivot, rows, count);
            }
            for (int i = 0; i < count; i++) {
                beaten[rows[i]] = false;
            }
        }
        return beaten;
    }

    private static int survivors(Points points, long[] pivot, int[] rows, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int below = 0;
            int above = 0;
            for (int axis = 0; axis < pivot.length; axis++) {
                long key = points.column(axis).key(row);
                below |= key < pivot[axis] ? 1 : 0;
                above |= key > pivot[axis] ? 1 : 0;
            }
            rows[kept] = row;
            kept += below | (above ^ 1);
        }
        return kept;
    }

    private static List<long[]> pivots(Run run, Points points) {
        int size = Math.min(MAX_SAMPLE, points.size() / POINTS_FOR_EACH_SAMPLED);
        long[][] keys = new long[points.dimensions()][size];
        for (int i = 0; i < size; i++) {
            int row = run.random.nextInt(points.size());
            for (int axis = 0; axis < keys.length; axis++) {
                keys[axis][i] = points.column(axis).key(row);
            }
        }
        BitSet[] victims = victims(run, Points.ofLongs(keys));
        List<long[]> pivots = new ArrayList<>();
        int left = size;
        while (size > 0 && pivots.size() < MAX_PIVOTS) {
            int best = 0;
            int most = 0;
            for (int i = 0; i < size; i++) {
                int count = victims[i].cardinality();
                if (count > most) {
                    best = i;
                    most = count;
                }
            }
            if (most <= left / WORTH) {
                break;
            }
            int chosen = best;
            pivots.add(Arrays.stream(keys).mapToLong(column -> column[chosen]).toArray());
            left -= most;
            BitSet gone = (BitSet) victims[best].clone();
            for (BitSet others : victims) {
                others.andNot(gone);
            }
        }
        return pivots;
    }

    /** For each point of the sample, the points that it beats. */
    private static BitSet[] victims(Run run, Points sample) {
        int size = sample.size();
        BitSet[] victims = new BitSet[size];
        int[] all = new int[size];
        Arrays.setAll(all, i -> i);
        for (int axis = 0; axis < sample.dimensions(); axis++) {
            // As in RankSpace, a lexicographic first axis keeps equal points from beating each other.
            long[] sorted = run.sorter.byKeys(sample, axis, axis == 0 ? sample.dimensions() - 1 : axis, all, 0, size);
            BitSet rest = new BitSet(size);
            rest.set(0, size);
            int from = 0;
            while (from < size) {
                int to = Sorter.endOfTies(sorted, from, size);
                for (int i = from; axis > 0 && i < to; i++) {
                    victims[Sorter.index(sorted[i])].and(rest);
                }
                for (int i = from; i < to; i++) {
                    rest.clear(Sorter.index(sorted[i]));
                }
                for (int i = from; axis == 0 && i < to; i++) {
                    victims[Sorter.index(sorted[i])] = (BitSet) rest.clone();
                }
                from = to;
            }
        }
        return victims;
    }
}
