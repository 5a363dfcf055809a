package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Offline dominance on one to three axes, by a sweep along one of them.
 *
 * <p>Emptiness keeps the {@link Staircase} of the inputs passed, in O(n lg n / lg w) time. Reporting keeps them in a
 * priority search tree, a trie on the second axis and a heap on the third, in O(n lg n + k) time.
 */
public final class Sweep implements DominanceSolver {
    private static final long EMPTY = Long.MAX_VALUE;

    private final CallContext context;
    private Staircase staircase = new Staircase(0);

    /** In each node an input from under it, with the third rank in the high half and the leaf in the low half. */
    private long[] tree = {};

    private int[] leafIds = {};

    /** For each input its leaf, and for each query the first leaf that is not below it. */
    private int[] leaves = {};

    public Sweep(CallContext context) {
        this.context = context;
    }

    @Override
    public void solve(Problem problem, PairSink sink) {
        if (sink.reports()) {
            report(problem, sink);
        } else {
            mark(problem, sink);
        }
    }

    private void mark(Problem problem, PairSink sink) {
        if (staircase.universe() < problem.rows().universe) {
            staircase = new Staircase(problem.rows().universe);
        }
        staircase.clear();
        int[] xs = problem.ranks(1);
        int[] ys = problem.ranks(2);
        long[] sorted = problem.sorted(context.sorter, 0);
        for (int i = 0, size = problem.size(); i < size; i++) {
            int at = RadixSort.index(sorted[i]);
            if (at < problem.inputTo()) {
                staircase.add(xs[at], ys[at]);
            } else if (staircase.covers(xs[at], ys[at])) {
                sink.mark(problem.rows().ids[at]);
            }
            context.step(1);
        }
    }

    private void report(Problem problem, PairSink sink) {
        int height = RadixSort.bits(problem.inputs());
        if (tree.length < 2 << height) {
            tree = new long[2 << height];
            leafIds = new int[1 << height];
        }
        if (leaves.length < problem.rows().size) {
            leaves = new int[problem.rows().size];
        }
        Arrays.fill(tree, 0, 2 << height, EMPTY);
        int[] ids = problem.rows().ids;
        int size = problem.size();
        int inputTo = problem.inputTo();
        long[] sorted = problem.sorted(context.sorter, 1);
        int passed = 0;
        for (int i = 0; i < size; i++) {
            int at = RadixSort.index(sorted[i]);
            leaves[at] = passed;
            // A query's id is overwritten by that of the next input.
            leafIds[passed] = ids[at];
            passed += (at - inputTo) >>> 31;
        }
        int[] zs = problem.ranks(2);
        sorted = problem.sorted(context.sorter, 0);
        for (int i = 0; i < size; i++) {
            int at = RadixSort.index(sorted[i]);
            long entry = (long) zs[at] << Integer.SIZE | leaves[at];
            if (at < inputTo) {
                insert(entry, height);
            } else {
                search(entry, height, ids[at], sink);
            }
        }
    }

    /** Each node keeps the lower of two entries, and the other goes on toward its own leaf. */
    private void insert(long entry, int height) {
        long carried = entry;
        int node = 1;
        int below = height;
        while (tree[node] != EMPTY) {
            long held = tree[node];
            tree[node] = Math.min(held, carried);
            carried = Math.max(held, carried);
            node = node << 1 | ((int) carried >>> --below & 1);
        }
        tree[node] = carried;
        context.step(1L + height - below);
    }

    /** Walks toward the query's leaf while the entries are low enough, and reports the subtrees left of the way. */
    private void search(long limit, int height, int query, PairSink sink) {
        int leaf = (int) limit;
        int node = 1;
        int below = height;
        while (below > 0 && tree[node] < limit) {
            if ((int) tree[node] < leaf) {
                sink.pair(leafIds[(int) tree[node]], query);
            }
            int turn = leaf >>> --below & 1;
            node = node << 1 | turn;
            if (turn == 1 && tree[node - 1] < limit) {
                reportAll(node - 1, below, limit, query, sink);
            }
        }
        context.step(1L + height - below);
    }

    private void reportAll(int node, int below, long limit, int query, PairSink sink) {
        sink.pair(leafIds[(int) tree[node]], query);
        context.step(1);
        for (int child = 2 * node; below > 0 && child < 2 * node + 2; child++) {
            if (tree[child] < limit) {
                reportAll(child, below - 1, limit, query, sink);
            }
        }
    }
}
