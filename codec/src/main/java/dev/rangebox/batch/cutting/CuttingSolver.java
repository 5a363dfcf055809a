package dev.rangebox.batch.cutting;

import dev.rangebox.batch.classic.WordMasks;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import java.util.stream.IntStream;

/**
 * What Theorems 4.4 and 4.5 share: a round that answers the good queries, and the reversal of roles for the bad ones.
 *
 * <p>A query is bad if it is above a sampled input, which happens with probability at most 1/K for each of its pairs.
 * For emptiness that is its answer. For reporting, the bad queries become the inputs of a second round, with the order
 * reversed. What is bad again has expected size O(k/K) in both roles, and goes to the classic algorithm.
 */
abstract class CuttingSolver implements DominanceSolver {
    private static final int ROUNDS = 2;

    final CallContext context;
    final WordMasks masks;
    final DominanceSolver classic;

    CuttingSolver(CallContext context, WordMasks masks, DominanceSolver classic) {
        this.context = context;
        this.masks = masks;
        this.classic = classic;
    }

    /** Answers the good queries of a problem from {@link Problem#compact}, and flags the positions of the bad ones. */
    abstract void answerGood(Problem problem, PairSink sink, boolean[] bad);

    @Override
    public final void solve(Problem whole, PairSink wholeSink) {
        Problem problem = whole;
        PairSink sink = wholeSink;
        for (int round = 0; round < ROUNDS; round++) {
            if (Math.min(problem.inputs(), problem.queries()) <= context.tuning.direct()
                    || problem.size() <= context.tuning.few()) {
                masks.solveInGroups(problem, sink);
                return;
            }
            problem = problem.compact(context.sorter);
            boolean[] isBad = new boolean[problem.size()];
            answerGood(problem, sink, isBad);
            int[] bad = IntStream.range(problem.queryFrom(), problem.queryTo())
                    .filter(at -> isBad[at])
                    .toArray();
            if (!sink.reports() || bad.length == 0) {
                for (int query : bad) {
                    sink.mark(problem.rows().ids[query]);
                }
                return;
            }
            problem = problem.reversed(bad);
            sink = sink.reversed();
        }
        classic.solve(problem, sink);
    }
}
