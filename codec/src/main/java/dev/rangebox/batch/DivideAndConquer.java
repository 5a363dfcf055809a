package dev.rangebox.batch;

/**
 * The classic divide and conquer for offline dominance, in place.
 *
 * <p>A cut on one axis leaves a problem on each side, and one with an axis fewer between the low inputs and the high
 * queries. Three axes go to a {@link Sweep} and few points to {@link WordMasks}. On d ≥ 3 axes that is O(n lg^(d-2) n)
 * time, plus at most O(lg n) for each pair, in O(n) space. Each problem first drops what its bounding boxes rule out,
 * which on most inputs leaves little to cross a cut.
 */
final class DivideAndConquer {
    private final Partitioner partitioner;
    private final WordMasks masks;
    private final Sweep sweep;

    DivideAndConquer(Run run) {
        this.partitioner = new Partitioner(run);
        this.masks = new WordMasks(run);
        this.sweep = new Sweep(run);
    }

    void solve(Problem whole, Answers answers) {
        Problem problem = partitioner.narrow(whole, answers);
        if (problem.isEmpty()) {
            return;
        }
        if (masks.suits(problem)) {
            masks.solve(problem, answers);
        } else if (problem.dimensions() <= 3) {
            sweep.solve(problem, answers);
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
