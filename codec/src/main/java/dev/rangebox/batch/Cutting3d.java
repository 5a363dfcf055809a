package dev.rangebox.batch;

/**
 * Offline 3-d dominance by a randomized shallow cutting with K = lg n: Theorem 4.4.
 *
 * <p>Every point is located in the cutting, and each cell's conflict list, of O(lg² n) points with high probability,
 * meets the cell's queries in {@link WordMasks}. Few points are located by {@link PackedPointLocation}, many by {@link
 * SweepPointLocation}.
 *
 * <p>The expected time is O(n lg n / lg w + k), and O(n + k) for n ≤ 2^O(√w). The first has a trie of words where the
 * paper's O(n lg lg n + k) has a van Emde Boas tree. The paper hands sorted lists down to the cells; here a cell radix
 * sorts its own, which these bounds count as linear. The paper's second level of cuttings inside a cell is left out,
 * since a list of the expected O(lg n) points fits O(1) words.
 */
final class Cutting3d extends CuttingSolver {
    Cutting3d(Run run, WordMasks masks, Solver classic) {
        super(run, masks, classic);
    }

    @Override
    void answerGood(Problem problem, Answers answers, boolean[] bad) {
        int[] sample = ShallowCutting.sample(run, problem.inputs(), Sorter.bits(problem.size()));
        ShallowCutting cutting = new ShallowCutting.Builder(run, problem).build(sample);
        int[] cells = problem.size() <= run.tuning.packed()
                ? PackedPointLocation.locate(run, cutting.floors, problem.ranks(0), problem.ranks(1))
                : SweepPointLocation.locate(run, cutting.floors, problem.ranks(0), problem.ranks(1));
        cutting.leaveOutUncovered(problem, cells, bad);
        new ConflictLists(run, problem, cutting, cells).solveEach(masks::solveInGroups, answers);
    }
}
