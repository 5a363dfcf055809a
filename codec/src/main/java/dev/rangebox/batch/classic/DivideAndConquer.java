package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankedRows;

/**
 * The classic divide and conquer for offline dominance, in place.
 *
 * <p>A cut on one axis leaves a problem in each half, and one with an axis fewer between the low inputs and the high
 * queries. Three axes go to a {@link Sweep} and few points to {@link WordMasks}. On d ≥ 3 axes that is O(n lg^(d-2) n
 * + k) time, in O(n) space.
 *
 * <p>Each problem first drops what its bounding boxes rule out, which on most inputs leaves little to cross a cut. That
 * works best on compact boxes, so the cut is on the widest axis. It also beats a large sweep's cache misses, so a
 * constant number of cuts is tried even where a sweep would do.
 *
 * <p>Ending at four axes in Theorem 4.5 instead, the same recursion is Corollary 4.6: O(n lg^(d-3) n + k) expected
 * time for d ≥ 4.
 */
public final class DivideAndConquer implements DominanceSolver {
    /** A staircase is cheap enough that emptiness gains from cuts only above this size. */
    private static final int CACHED_SWEEP = 1 << 17;

    private final BoundingBoxes bounds = new BoundingBoxes();
    private final Partitioner partitioner;
    private final WordMasks masks;
    private final int baseDimensions;
    private final int extraCuts;
    private final DominanceSolver base;

    private DivideAndConquer(
            Partitioner partitioner, WordMasks masks, int baseDimensions, int extraCuts, DominanceSolver base) {
        this.partitioner = partitioner;
        this.masks = masks;
        this.baseDimensions = baseDimensions;
        this.extraCuts = extraCuts;
        this.base = base;
    }

    /** The classic method, down to three axes. */
    public static DominanceSolver classic(CallContext context, Partitioner partitioner, WordMasks masks) {
        return new DivideAndConquer(partitioner, masks, 3, context.tuning.cuts(), new Sweep(context));
    }

    /** Corollary 4.6: cuts only until four axes are left for {@code base}. */
    public static DominanceSolver downToFourAxes(Partitioner partitioner, WordMasks masks, DominanceSolver base) {
        return new DivideAndConquer(partitioner, masks, 4, 0, base);
    }

    @Override
    public void solve(Problem problem, PairSink sink) {
        solve(problem, sink, extraCuts);
    }

    private void solve(Problem whole, PairSink sink, int cutsLeft) {
        Problem problem = partitioner.narrow(whole, sink, bounds);
        if (problem.isEmpty()) {
            return;
        }
        if (masks.suits(problem)) {
            masks.solve(problem, sink);
        } else if (problem.dimensions() > baseDimensions) {
            split(problem, sink, cutsLeft);
        } else if (cutsLeft > 0 && (sink.reports() || problem.size() > CACHED_SWEEP)) {
            split(problem, sink, cutsLeft - 1);
        } else {
            base.solve(problem, sink);
        }
    }

    /** Halves the ranks in which inputs and queries interleave on one axis, so the depth is O(lg n). */
    private void split(Problem problem, PairSink sink, int cutsLeft) {
        RankedRows rows = problem.rows();
        int inputFrom = problem.inputFrom();
        int inputTo = problem.inputTo();
        int queryFrom = problem.queryFrom();
        int queryTo = problem.queryTo();
        int axes = problem.axes();
        int axis = bounds.widest(axes);
        int pivot = bounds.middle(axis);
        int inputCut = partitioner.partition(rows, inputFrom, inputTo, rows.ranks[axis], pivot);
        int queryCut = partitioner.partition(rows, queryFrom, queryTo, rows.ranks[axis], pivot);
        solve(new Problem(rows, inputFrom, inputCut, queryFrom, queryCut, axes), sink, cutsLeft);
        solve(new Problem(rows, inputFrom, inputCut, queryCut, queryTo, axes & ~(1 << axis)), sink, cutsLeft);
        solve(new Problem(rows, inputCut, inputTo, queryCut, queryTo, axes), sink, cutsLeft);
    }
}
