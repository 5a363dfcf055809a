package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankedRows;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Offline dominance for few points, with one bit for each pair: the paper's algorithm A₀.
 *
 * <p>A sweep along each axis keeps the set of inputs passed, and each query intersects its own set with it. That takes
 * O(n + n²/w + k) time, which is O(n + k) for O(w) points. A handful of inputs or of queries is not worth the sorts, and is
 * compared directly.
 */
public final class WordMasks {
    private final CallContext context;
    private long[] masks = {};
    private long[] passed = {};
    private int[] margins = {};

    public WordMasks(CallContext context) {
        this.context = context;
    }

    /** Whether the problem is small enough to be solved here in linear time. */
    boolean suits(Problem problem) {
        return problem.size() <= context.tuning.masks() || problem.axes() == 0 || isLopsided(problem);
    }

    private boolean isLopsided(Problem problem) {
        return Math.min(problem.inputs(), problem.queries()) <= context.tuning.direct();
    }

    void solve(Problem problem, PairSink sink) {
        if (problem.axes() == 0) {
            pairAll(problem, sink);
        } else if (isLopsided(problem)) {
            compare(problem, sink);
        } else {
            intersect(problem, sink);
        }
    }

    /** Solves a problem of any size, by groups of inputs and of queries that suit. */
    public void solveInGroups(Problem problem, PairSink sink) {
        int inputs = Math.max(1, context.tuning.masks() / 2);
        int queries = Math.max(1, context.tuning.masks() - Math.min(inputs, problem.inputs()));
        for (int input = problem.inputFrom(); input < problem.inputTo(); input += inputs) {
            int inputTo = Math.min(problem.inputTo(), input + inputs);
            for (int query = problem.queryFrom(); query < problem.queryTo(); query += queries) {
                int queryTo = Math.min(problem.queryTo(), query + queries);
                solve(new Problem(problem.rows(), input, inputTo, query, queryTo, problem.axes()), sink);
            }
        }
    }

    private void pairAll(Problem problem, PairSink sink) {
        int[] ids = problem.rows().ids;
        int inputTo = sink.reports() ? problem.inputTo() : problem.inputFrom() + 1;
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            for (int input = problem.inputFrom(); input < inputTo; input++) {
                sink.pair(ids[input], ids[query]);
            }
            context.step(inputTo - problem.inputFrom());
        }
    }

    /** Takes each point of the smaller subset through the columns of the larger. */
    private void compare(Problem problem, PairSink sink) {
        RankedRows rows = problem.rows();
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
                    sink.pair(rows.ids[fewInputs ? one : other], rows.ids[fewInputs ? other : one]);
                }
            }
            context.step(to - from);
        }
    }

    private void intersect(Problem problem, PairSink sink) {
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
            sweep(problem, problem.sorted(context.sorter, nth), words);
            context.step(total);
        }
        int[] ids = problem.rows().ids;
        for (int at = 0; at < total; at++) {
            if (masks[at] != 0) {
                context.step(sink.reports() ? Long.bitCount(masks[at]) : 1);
            }
            for (long mask = masks[at]; mask != 0; mask &= mask - 1) {
                int input = problem.inputFrom() + (at % words) * Long.SIZE + Long.numberOfTrailingZeros(mask);
                sink.pair(ids[input], ids[problem.queryFrom() + at / words]);
                if (!sink.reports()) {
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
            int at = RadixSort.index(sorted[i]);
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
