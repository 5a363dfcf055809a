package dev.rangebox.batch;

/**
 * The classic divide and conquer for offline dominance, in place.
 *
 * <p>A cut on one axis leaves a problem on each side, and one with an axis fewer between the low inputs and the high
 * queries. Three axes go to a {@link Sweep} and few points to {@link WordMasks}. On d ≥ 3 axes that is O(n lg^(d-2) n
 * + k) time, in O(n) space.
 *
 * <p>Each problem first drops what its bounding boxes rule out, which on most inputs leaves little to cross a cut. That
 * works best on compact boxes, so the cut is on the widest axis. It also beats a large sweep's cache misses, so a
 * constant number of cuts is tried even where a sweep would do.
 *
 * <p>Ending at four axes in {@link Cutting4d} instead, the same recursion is Corollary 4.6: O(n lg^(d-3) n + k) expected
 * time for d ≥ 4.
 */
final class DivideAndConquer implements Solver {
    /** A staircase is cheap enough that emptiness gains from cuts only above this size. */
    private static final int CACHED_SWEEP = 1 << 17;

    private final Bounds bounds = new Bounds();
    private final Partitioner partitioner;
    private final WordMasks masks;
    private final int baseDimensions;
    private final int extraCuts;
    private final Solver base;

    private DivideAndConquer(Partitioner partitioner, WordMasks masks, int baseDimensions, int extraCuts, Solver base) {
        this.partitioner = partitioner;
        this.masks = masks;
        this.baseDimensions = baseDimensions;
        this.extraCuts = extraCuts;
        this.base = base;
    }

    /** The solver for the run's method. */
    static Solver of(Run run) {
        Partitioner partitioner = new Partitioner(run);
        WordMasks masks = new WordMasks(run);
        Solver classic = new DivideAndConquer(partitioner, masks, 3, run.tuning.cuts(), new Sweep(run));
        if (run.method != Method.PAPER) {
            return classic;
        }
        Solver three = new Cutting3d(run, masks, classic);
        Solver four = new Cutting4d(run, partitioner, masks, classic, three);
        return new DivideAndConquer(partitioner, masks, 4, 0, (problem, answers) -> {
            if (problem.dimensions() < 4) {
                (problem.dimensions() == 3 && !answers.firstOnly() ? three : classic).solve(problem, answers);
            } else if (answers.firstOnly()) {
                StaircaseMerge.findAny(run, problem, answers);
            } else {
                four.solve(problem, answers);
            }
        });
    }

    @Override
    public void solve(Problem problem, Answers answers) {
        solve(problem, answers, extraCuts);
    }

    private void solve(Problem whole, Answers answers, int cutsLeft) {
        Problem problem = partitioner.narrow(whole, answers, bounds);
        if (problem.isEmpty()) {
            return;
        }
        if (masks.suits(problem)) {
            masks.solve(problem, answers);
        } else if (problem.dimensions() > baseDimensions) {
            split(problem, answers, cutsLeft);
        } else if (cutsLeft > 0 && (answers.reports() || problem.size() > CACHED_SWEEP)) {
            split(problem, answers, cutsLeft - 1);
        } else {
            base.solve(problem, answers);
        }
    }

    /** Halves the ranks in which inputs and queries interleave on one axis, so the depth is O(lg n). */
    private void split(Problem problem, Answers answers, int cutsLeft) {
        Rows rows = problem.rows();
        int inputFrom = problem.inputFrom();
        int inputTo = problem.inputTo();
        int queryFrom = problem.queryFrom();
        int queryTo = problem.queryTo();
        int axes = problem.axes();
        int axis = bounds.widest(axes);
        int pivot = bounds.middle(axis);
        int inputCut = partitioner.partition(rows, inputFrom, inputTo, rows.ranks[axis], pivot);
        int queryCut = partitioner.partition(rows, queryFrom, queryTo, rows.ranks[axis], pivot);
        solve(new Problem(rows, inputFrom, inputCut, queryFrom, queryCut, axes), answers, cutsLeft);
        solve(new Problem(rows, inputFrom, inputCut, queryCut, queryTo, axes & ~(1 << axis)), answers, cutsLeft);
        solve(new Problem(rows, inputCut, inputTo, queryCut, queryTo, axes), answers, cutsLeft);
    }
}
