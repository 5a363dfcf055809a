package dev.rangebox.batch.cutting;

import dev.rangebox.batch.classic.WordMasks;
import dev.rangebox.batch.location.PackedPointLocation;
import dev.rangebox.batch.location.SweepPointLocation;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;

/**
 * Offline 3-d dominance by a randomized shallow cutting with K = lg n: Theorem 4.4.
 *
 * <p>Every point is located in the cutting, and each cell's conflict list, of O(lg² n) points with high probability,
 * meets the cell's queries in {@link WordMasks}. Few points are located by {@link PackedPointLocation}, many by {@link
 * SweepPointLocation}.
 *
 * <p>The expected time is O(n lg n / lg w + k), and O(n + k) for n ≤ 2^O(√w). The first has a trie of words where the
 * paper's O(n lg lg n + k) has a van Emde Boas tree. The paper's second level of cuttings inside a cell is left out,
 * since a list of the expected O(lg n) points fits O(1) words.
 */
public final class Cutting3d extends CuttingSolver {
    public Cutting3d(CallContext context, WordMasks masks, DominanceSolver classic) {
        super(context, masks, classic);
    }

    @Override
    void answerGood(Problem problem, PairSink sink, boolean[] bad) {
        int[] sample = RandomizedCutting.sample(context, problem.inputs(), RadixSort.bits(problem.size()));
        RandomizedCutting cutting = new RandomizedCutting.Builder(context, problem).build(sample);
        int[] cells = problem.size() <= context.tuning.packed()
                ? PackedPointLocation.locate(context, cutting.floors, problem.ranks(0), problem.ranks(1))
                : SweepPointLocation.locate(context, cutting.floors, problem.ranks(0), problem.ranks(1));
        cutting.leaveOutUncovered(problem, cells, bad);
        ConflictLists.Span all = new ConflictLists.Span(new SortedLists(problem), 0, problem.size());
        new ConflictLists(context, problem, cutting, cells).solveEach(all, masks::solveInGroups, sink);
    }
}
