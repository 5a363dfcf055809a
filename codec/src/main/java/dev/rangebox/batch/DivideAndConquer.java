package dev.rangebox.batch;

/**
 * The classic divide and conquer for offline dominance, in place.
 *
 * <p>A cut on one axis leaves a problem on each side, and one with an axis fewer between the low inputs and the high
 * queries. Three axes go to a {@link Sweep} and few points to {@link WordMasks}. On d ≥ 3 axes that is O(n lg^(d-2) n)
 * time, plus at most O(lg n) for each pair, in O(n) space. Each problem first drops what its bounding boxes rule out,
 * which on most inputs leaves little to cross a cut.
 *
 * <p>Ending at four axes in {@link Cutting4d} instead, the same recursion is Corollary 4.6: O(n lg^(d-3) n + k) expected
 * time for d ≥ 4.
 */
final class DivideAndConquer implements Solver {
    private final Partitioner partitioner;
    private final WordMasks masks;
    private final int baseDimensions;
    private final Solver base;

    private DivideAndConquer(Partitioner partitioner, WordMasks masks, int baseDimensions, Solver base) {
        this.partitioner = partitioner;
        this.masks = masks;
        this.baseDimensions = baseDimensions;
        this.base = base;
    }

    /** The solver for the run's method. */
    static Solver of(Run run) {
        Partitioner partitioner = new Partitioner(run);
        WordMasks masks = new WordMasks(run);
        Solver classic = new DivideAndConquer(partitioner, masks, 3, new Sweep(run));
        if (run.method != Method.PAPER) {
            return classic;
        }
        Solver three = new Cutting3d(run, masks, classic);
        Solver four = new Cutting4d(run, masks, classic, three);
        return new DivideAndConquer(partitioner, masks, 4, (problem, answers) -> {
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
    public void solve(Problem whole, Answers answers) {
        Problem problem = partitioner.narrow(whole, answers);
        if (problem.isEmpty()) {
            return;
        }
        if (masks.suits(problem)) {
            masks.solve(problem, answers);
        } else if (problem.dimensions() <= baseDimensions) {
            base.solve(problem, answers);
        } else {
            split(problem, answers);
        }
    }

    /** Halves the ranks in which inputs and queries interleave on the first open axis, so the depth is lg n. */
    private void split(Problem problem, Answers answers) {
        Rows rows = problem.rows();
        int inputFrom = problem.inputFrom();
        int inputTo = problem.inputTo();
        int queryFrom = problem.queryFrom();
        int queryTo = problem.queryTo();
        int axes = problem.axes();
        int[] ranks = problem.ranks(0);
        int pivot = (Rows.min(ranks, queryFrom, queryTo) + Rows.max(ranks, inputFrom, inputTo) + 1) >>> 1;
        int inputCut = partitioner.partition(rows, inputFrom, inputTo, ranks, pivot);
        int queryCut = partitioner.partition(rows, queryFrom, queryTo, ranks, pivot);
        solve(new Problem(rows, inputFrom, inputCut, queryFrom, queryCut, axes), answers);
        solve(new Problem(rows, inputFrom, inputCut, queryCut, queryTo, axes & (axes - 1)), answers);
        solve(new Problem(rows, inputCut, inputTo, queryCut, queryTo, axes), answers);
    }
}
