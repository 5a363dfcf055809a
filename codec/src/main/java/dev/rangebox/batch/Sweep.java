package dev.rangebox.batch;

import java.util.Arrays;

/**
 * Offline dominance on one to three axes, by a sweep along one of them.
 *
 * <p>Emptiness keeps the {@link Staircase} of the inputs passed, in O(n lg n / lg w) time. Reporting keeps them in a
 * tournament tree, ordered by the second axis and won by the least third, in O(n lg n + k lg(2 + n²/k)) time.
 */
final class Sweep implements Solver {
    private final Run run;
    private Staircase staircase = new Staircase(0);
    private int[] tree = {};
    private int[] leafIds = {};

    /** For each input its leaf, and for each query the first leaf that is not below it. */
    private int[] leaves = {};

    Sweep(Run run) {
        this.run = run;
    }

    @Override
    public void solve(Problem problem, Answers answers) {
        if (answers.reports()) {
            report(problem, answers);
        } else {
            mark(problem, answers);
        }
    }

    private void mark(Problem problem, Answers answers) {
        if (staircase.universe() < problem.rows().universe) {
            staircase = new Staircase(problem.rows().universe);
        }
        staircase.clear();
        int[] xs = problem.ranks(1);
        int[] ys = problem.ranks(2);
        long[] sorted = problem.sorted(run.sorter, 0);
        for (int i = 0, size = problem.size(); i < size; i++) {
            int at = Sorter.index(sorted[i]);
            if (at < problem.inputTo()) {
                staircase.add(xs[at], ys[at]);
            } else if (staircase.covers(xs[at], ys[at])) {
                answers.mark(problem.rows().ids[at]);
            }
            run.step(1);
        }
    }

    private void report(Problem problem, Answers answers) {
        int firstLeaf = Integer.highestOneBit(problem.inputs()) << 1;
        if (tree.length < 2 * firstLeaf) {
            tree = new int[2 * firstLeaf];
            leafIds = new int[firstLeaf];
        }
        if (leaves.length < problem.rows().size) {
            leaves = new int[problem.rows().size];
        }
        Arrays.fill(tree, 0, firstLeaf + problem.inputs() + 1, Integer.MAX_VALUE);
        int[] ids = problem.rows().ids;
        int size = problem.size();
        int inputTo = problem.inputTo();
        long[] sorted = problem.sorted(run.sorter, 1);
        int passed = 0;
        for (int i = 0; i < size; i++) {
            int at = Sorter.index(sorted[i]);
            leaves[at] = firstLeaf + passed;
            // A query's id is overwritten by that of the next input.
            leafIds[passed] = ids[at];
            passed += (at - inputTo) >>> 31;
        }
        int[] zs = problem.ranks(2);
        sorted = problem.sorted(run.sorter, 0);
        for (int i = 0; i < size; i++) {
            int at = Sorter.index(sorted[i]);
            int z = zs[at];
            int visited = 1;
            if (at < inputTo) {
                for (int node = leaves[at]; node > 0 && tree[node] > z; node >>>= 1, visited++) {
                    tree[node] = z;
                }
            } else {
                // Each set bit of the leaf's number, but the first, stands for a left sibling on its way to the root.
                int leaf = leaves[at];
                for (int turns = leaf - firstLeaf; turns != 0; turns &= turns - 1, visited++) {
                    int node = (leaf >>> Integer.numberOfTrailingZeros(turns)) - 1;
                    if (tree[node] < z) {
                        descend(node, firstLeaf, z, ids[at], answers);
                    }
                }
            }
            run.step(visited);
        }
    }

    private void descend(int top, int firstLeaf, int z, int query, Answers answers) {
        int node = top;
        int visited = 1;
        for (; node < firstLeaf; visited++) {
            node <<= 1;
            if (tree[node] > z) {
                node++;
            } else if (tree[node + 1] < z) {
                descend(node + 1, firstLeaf, z, query, answers);
            }
        }
        run.step(visited);
        answers.pair(leafIds[node - firstLeaf], query);
    }
}
