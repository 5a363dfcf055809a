package dev.rangebox.batch.distance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bichromatic L-infinity closest pair (Corollary 4.7), in the expected time of O(1) emptiness problems.
 *
 * <p>The paper turns decisions into the optimum by Chan's randomized technique. {@link NearGrid} decides for every
 * point at once, which allows a simpler one with the same bound. Solve for a 32nd of the larger subset; ask which of
 * its points are closer than that; and finish those, expected to be under 32, by a pass each. The sizes fall
 * geometrically. One more decision settles ties, so that the sample never shows in the answer.
 */
public final class ClosestPair {
    private static final int THINNING = 32;

    private final CallContext context;

    /** A copy of the points in the order of the first axis, so that neighbours are close in memory. */
    private final PointSet points;

    /** For each point of the copy, its row. */
    private final int[] rows;

    private final Subsets subsets;
    private final NearGrid grid;

    /** Each list of {@code subsets} must be ascending. */
    public ClosestPair(CallContext context, PointSet all, Subsets subsets) {
        this.context = context;
        int[] members = subsets.members();
        PointSet chosen = members.length == all.size() ? all : all.gather(members);
        int[] order = new int[members.length];
        Arrays.setAll(order, i -> i);
        context.sorter.sortRows(chosen.columns(), 0, order, 0, order.length);
        BitSet left = positions(subsets.left(), members);
        BitSet right = positions(subsets.right(), members);
        this.points = chosen.gather(order);
        this.subsets = Subsets.of(order.length, i -> left.get(order[i]), i -> right.get(order[i]));
        this.rows = Arrays.stream(order).map(i -> members[i]).toArray();
        this.grid = new NearGrid(context, points);
    }

    private static BitSet positions(int[] some, int[] all) {
        BitSet positions = new BitSet(all.length);
        int at = 0;
        for (int row : some) {
            while (all[at] != row) {
                at++;
            }
            positions.set(at);
        }
        return positions;
    }

    /**
     * Of the closest pairs, the one with the lowest left row, and then the lowest right row.
     *
     * @param eitherWay let the two subsets change places, if that gives a lower left row
     */
    public Optional<RowPair> lowest(boolean eitherWay) {
        int[] left = subsets.left();
        int[] right = subsets.right();
        // One decision that keeps the ties leaves little of the left subset, both for the optimum and for its ties.
        Distance sampled = left.length > 2 ? distance(sample(left), right) : null;
        if (sampled != null) {
            left = grid.near(left, right, sampled.limits(points, false));
        }
        Distance least = distance(left, right);
        if (least == null) {
            return Optional.empty();
        }
        long[] limits = least.limits(points, false);
        int[] lefts = grid.near(left, right, limits);
        int a = lowestRow(Arrays.stream(lefts));
        int[] partners = right;
        if (eitherWay) {
            int other = lowestRow(Arrays.stream(grid.near(right, lefts, limits)));
            partners = rows[other] < rows[a] ? lefts : partners;
            a = rows[other] < rows[a] ? other : a;
        }
        int first = a;
        int second =
                lowestRow(Arrays.stream(partners).filter(b -> b != first && NearGrid.within(points, first, b, limits)));
        return Optional.of(new RowPair(
                rows[first],
                rows[second],
                Distance.between(points, first, second).toNumber()));
    }

    private int lowestRow(IntStream candidates) {
        return candidates.reduce((a, b) -> rows[a] < rows[b] ? a : b).orElseThrow();
    }

    /** The least distance between different points of the two lists, or null if there are no such points. */
    private @Nullable Distance distance(int[] left, int[] right) {
        int[] larger = left.length >= right.length ? left : right;
        int[] smaller = left.length >= right.length ? right : left;
        if (smaller.length <= Math.max(2, context.tuning.direct())) {
            return improve(null, smaller, larger);
        }
        Distance best = distance(sample(larger), smaller);
        if (best == null || best.isZero()) {
            return best;
        }
        return improve(best, grid.near(larger, smaller, best.limits(points, true)), smaller);
    }

    /** A uniform sample in the list's order. Two rows at least, so that one differs from any given row. */
    private int[] sample(int[] rows) {
        int[] sample = new int[Math.max(2, rows.length / THINNING)];
        for (int i = 0, taken = 0; taken < sample.length; i++) {
            if (context.random.nextInt(rows.length - i) < sample.length - taken) {
                sample[taken++] = rows[i];
            }
        }
        context.step(rows.length);
        return sample;
    }

    /** Walks outward from each of the few along the first axis, for as long as that axis allows a closer point. */
    private @Nullable Distance improve(@Nullable Distance known, int[] few, int[] many) {
        Distance best = known;
        long[] limits = best == null ? new long[0] : best.limits(points, true);
        KeyColumn first = points.column(0);
        for (int a : few) {
            int place = Arrays.binarySearch(many, a);
            for (int step = -1; step <= 1; step += 2) {
                for (int i = place >= 0 ? place + step : ~place + Math.min(0, step);
                        i >= 0 && i < many.length;
                        i += step) {
                    int b = many[i];
                    if (NearGrid.within(points, a, b, limits)) {
                        best = Distance.between(points, a, b);
                        if (best.isZero()) {
                            return best;
                        }
                        limits = best.limits(points, true);
                    } else if (!NearGrid.within(first, first.key(a), first.key(b), limits[0])) {
                        break;
                    }
                    context.step(1);
                }
            }
        }
        return best;
    }
}
