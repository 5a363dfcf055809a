package dev.rangebox.batch;

import java.util.stream.IntStream;

/**
 * What Theorems 4.4 and 4.5 share: a round that answers the good queries, and the reversal of roles for the bad ones.
 *
 * <p>A query is bad if it is above a sampled input, which happens with probability at most 1/K for each of its pairs.
 * For emptiness that is its answer. For reporting, the bad queries become the inputs of a second round, with the order
 * reversed. What is bad again has expected size O(k/K) on both sides, and goes to the classic algorithm.
 */
abstract class CuttingSolver implements Solver {
    private static final int ROUNDS = 2;

    final Run run;
    final WordMasks masks;
    private final Solver classic;

    CuttingSolver(Run run, WordMasks masks, Solver classic) {
        this.run = run;
        this.masks = masks;
        this.classic = classic;
    }

    /** Answers the good queries of a problem from {@link Problem#compact}, and flags the positions of the bad ones. */
    abstract void answerGood(Problem problem, Answers answers, boolean[] bad);

    @Override
    public final void solve(Problem whole, Answers wholeAnswers) {
        Problem problem = whole;
        Answers answers = wholeAnswers;
        for (int round = 0; round < ROUNDS; round++) {
            if (Math.min(problem.inputs(), problem.queries()) <= run.tuning.direct()
                    || problem.size() <= run.tuning.few()) {
                masks.solveInGroups(problem, answers);
                return;
            }
            problem = problem.compact(run.sorter);
            boolean[] isBad = new boolean[problem.size()];
            answerGood(problem, answers, isBad);
            int[] bad = IntStream.range(problem.queryFrom(), problem.queryTo())
                    .filter(at -> isBad[at])
                    .toArray();
            if (!answers.reports() || bad.length == 0) {
                for (int query : bad) {
                    answers.mark(problem.rows().ids[query]);
                }
                return;
            }
            problem = problem.reversed(bad);
            answers = answers.reversed();
        }
        classic.solve(problem, answers);
    }
}
