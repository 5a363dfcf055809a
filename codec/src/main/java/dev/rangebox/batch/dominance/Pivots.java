package dev.rangebox.batch.dominance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.sort.RadixSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Chooses strong points from a sample: again and again, the one that beats the most of what is left. */
final class Pivots {
    /** The rows chosen, strongest first. */
    final int[] rows;

    /** How many points of the sample they beat. */
    final int beaten;

    Pivots(CallContext context, PointSet points, int[] sample, int most) {
        BitSet[] victims = victims(context, points.gather(sample));
        BitSet gone = new BitSet(sample.length);
        // Counts only fall, so one that is out of date is an upper bound, and need not be renewed until it leads.
        int[] counts = Arrays.stream(victims).mapToInt(BitSet::cardinality).toArray();
        List<Integer> chosen = new ArrayList<>();
        while (chosen.size() < most) {
            int best = -1;
            int bestCount = 0;
            for (int i = 0; i < counts.length; i++) {
                if (counts[i] > bestCount) {
                    victims[i].andNot(gone);
                    counts[i] = gone.get(i) ? 0 : victims[i].cardinality();
                    best = counts[i] > bestCount ? i : best;
                    bestCount = Math.max(bestCount, counts[i]);
                }
            }
            if (best < 0) {
                break;
            }
            chosen.add(sample[best]);
            gone.or(victims[best]);
        }
        this.rows = chosen.stream().mapToInt(row -> row).toArray();
        this.beaten = gone.cardinality();
    }

    /** For each point of the sample, the points that it beats. */
    private static BitSet[] victims(CallContext context, PointSet sample) {
        int size = sample.size();
        BitSet[] victims = new BitSet[size];
        int[] all = new int[size];
        Arrays.setAll(all, i -> i);
        for (int axis = 0; axis < sample.dimensions(); axis++) {
            // As in RankReduction, a lexicographic first axis keeps equal points from beating each other.
            long[] sorted = context.sorter.byKeys(
                    sample.columns(), axis, axis == 0 ? sample.dimensions() - 1 : axis, all, 0, size);
            BitSet rest = new BitSet(size);
            rest.set(0, size);
            int from = 0;
            while (from < size) {
                int to = RadixSort.endOfTies(sorted, from, size);
                for (int i = from; axis > 0 && i < to; i++) {
                    victims[RadixSort.index(sorted[i])].and(rest);
                }
                for (int i = from; i < to; i++) {
                    rest.clear(RadixSort.index(sorted[i]));
                }
                for (int i = from; axis == 0 && i < to; i++) {
                    victims[RadixSort.index(sorted[i])] = (BitSet) rest.clone();
                }
                from = to;
            }
        }
        return victims;
    }
}
