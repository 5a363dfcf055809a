package dev.rangebox.batch;

import java.util.Arrays;

/**
 * Offline dominance for few points, with one bit for each pair: the paper's algorithm A₀.
 *
 * <p>A sweep along each axis keeps the set of inputs passed, and each query intersects its own set with it. That takes
 * O(n + n²/w + k) time, which is O(n + k) for O(w) points. A side of a handful of points is not worth the sorts, and is
 * compared directly.
 */
final class WordMasks {
    private final Run run;
    private long[] masks = {};
    private long[] passed = {};
    private int[] margins = {};

    WordMasks(Run run) {
        this.run = run;
    }

    /** Whether the problem is small enough to be solved here in linear time. */
    boolean suits(Problem problem) {
        return problem.size() <= run.tuning.masks() || problem.axes() == 0 || isLopsided(problem);
    }

    private boolean isLopsided(Problem problem) {
        return Math.min(problem.inputs(), problem.queries()) <= run.tuning.direct();
    }

    void solve(Problem problem, Answers answers) {
        if (problem.axes() == 0) {
            pairAll(problem, answers);
        } else if (isLopsided(problem)) {
            compare(problem, answers);
        } else {
            intersect(problem, answers);
        }
    }

    /** Solves a problem of any size, by groups of inputs and of queries that suit. */
    void solveInGroups(Problem problem, Answers answers) {
        int inputs = Math.max(1, run.tuning.masks() / 2);
        int queries = Math.max(1, run.tuning.masks() - Math.min(inputs, problem.inputs()));
        for (int input = problem.inputFrom(); input < problem.inputTo(); input += inputs) {
            int inputTo = Math.min(problem.inputTo(), input + inputs);
            for (int query = problem.queryFrom(); query < problem.queryTo(); query += queries) {
                int queryTo = Math.min(problem.queryTo(), query + queries);
                solve(new Problem(problem.rows(), input, inputTo, query, queryTo, problem.axes()), answers);
            }
        }
    }

    private void pairAll(Problem problem, Answers answers) {
        int[] ids = problem.rows().ids;
        int inputTo = answers.reports() ? problem.inputTo() : problem.inputFrom() + 1;
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            for (int input = problem.inputFrom(); input < inputTo; input++) {
                answers.pair(ids[input], ids[query]);
            }
            run.step(inputTo - problem.inputFrom());
        }
    }

    /** Takes each point of the smaller side through the columns of the larger. */
    private void compare(Problem problem, Answers answers) {
        Rows rows = problem.rows();
        if (margins.length < rows.size) {
            margins = new int[rows.size];
        }
        boolean fewInputs = problem.inputs() <= problem.queries();
        int from = fewInputs ? problem.queryFrom() : problem.inputFrom();
        int to = fewInputs ? problem.queryTo() : problem.inputTo();
        int fewTo = fewInputs ? problem.inputTo() : problem.queryTo();
        // Complementing a difference of distinct ranks flips its sign.
        int flip = fewInputs ? 0 : -1;
        int[] signs = margins;
        for (int one = fewInputs ? problem.inputFrom() : problem.queryFrom(); one < fewTo; one++) {
            Arrays.fill(signs, from, to, 0);
            for (int open = problem.axes(); open != 0; open &= open - 1) {
                int[] ranks = rows.ranks[Integer.numberOfTrailingZeros(open)];
                int rank = ranks[one];
                for (int other = from; other < to; other++) {
                    signs[other] |= (ranks[other] - rank) ^ flip;
                }
            }
            for (int other = from; other < to; other++) {
                if (signs[other] >= 0) {
                    answers.pair(rows.ids[fewInputs ? one : other], rows.ids[fewInputs ? other : one]);
                }
            }
            run.step(to - from);
        }
    }

    private void intersect(Problem problem, Answers answers) {
        int words = Math.ceilDiv(problem.inputs(), Long.SIZE);
        int total = words * problem.queries();
        if (masks.length < total) {
            masks = new long[total];
        }
        if (passed.length < words) {
            passed = new long[words];
        }
        Arrays.fill(masks, 0, total, -1L);
        for (int nth = 0; nth < problem.dimensions(); nth++) {
            sweep(problem, problem.sorted(run.sorter, nth), words);
            run.step(total);
        }
        int[] ids = problem.rows().ids;
        for (int at = 0; at < total; at++) {
            if (masks[at] != 0) {
                run.step(answers.reports() ? Long.bitCount(masks[at]) : 1);
            }
            for (long mask = masks[at]; mask != 0; mask &= mask - 1) {
                int input = problem.inputFrom() + (at % words) * Long.SIZE + Long.numberOfTrailingZeros(mask);
                answers.pair(ids[input], ids[problem.queryFrom() + at / words]);
                if (!answers.reports()) {
                    break;
                }
            }
        }
    }

    private void sweep(Problem problem, long[] sorted, int words) {
        long[] all = masks;
        long[] below = passed;
        Arrays.fill(below, 0, words, 0);
        for (int i = 0, size = problem.size(); i < size; i++) {
            int at = Sorter.index(sorted[i]);
            if (at < problem.inputTo()) {
                int input = at - problem.inputFrom();
                below[input >>> 6] |= 1L << input;
            } else {
                int start = (at - problem.queryFrom()) * words;
                for (int word = 0; word < words; word++) {
                    all[start + word] &= below[word];
                }
            }
        }
    }
}
