package dev.rangebox.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Offline 4-d dominance in O(n lg n + k) expected time: Theorem 4.5.
 *
 * <p>Each node of a binary tree over one axis has a 3-d problem, its left inputs against its right queries, and a
 * {@link ShallowCutting} for it from one sample with K = 2^√w. The points are located in all of the cuttings at once, as
 * one 3-d problem for a {@link WideRangeTree} with b = √K. The cells then go to {@link Cutting3d}, in its case of few
 * points.
 *
 * <p>The tree is over the ranks of inputs and queries together, and ends at leaves of K points for {@link WordMasks}.
 * With w fixed at 64, K is 256 at every n, so that the point location takes O(n (lg n / 4)²) steps: within O(n lg n)
 * only in the paper's sense that w grows with lg n. The located cells take O(n lg n) words.
 */
final class Cutting4d extends CuttingSolver {
    private static final int UPPER_AXES = 0b1110;

    private final Solver cellSolver;

    /** A node of the tree: its ranks from {@code from}, split at {@code middle}, and its 3-d problem. */
    private record Node(int level, int from, int middle, int to, Problem problem, ShallowCutting cutting) {}

    Cutting4d(Run run, WordMasks masks, Solver classic, Solver cellSolver) {
        super(run, masks, classic);
        this.cellSolver = cellSolver;
    }

    @Override
    void answerGood(Problem problem, Answers answers, boolean[] bad) {
        List<Node> nodes = nodes(problem);
        int levels = nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).level() + 1;
        int[][] cells = new int[levels][problem.size()];
        locate(problem, nodes, cells, true, bad);
        locate(problem, nodes, cells, false, bad);
        solveLeaves(problem, answers, bad);
        int[] ids = problem.rows().ids;
        for (Node node : nodes) {
            Problem part = node.problem();
            for (int query = part.queryFrom(); query < part.queryTo(); query++) {
                if (bad[query] || (answers.dropsQueries() && answers.isMarked(ids[query]))) {
                    cells[node.level()][query] = ConflictLists.OUTSIDE;
                }
            }
            new ConflictLists(run, part, node.cutting(), cells[node.level()]).solveEach(cellSolver, answers);
        }
    }

    /** The nodes that have both inputs and queries, from the lowest level up. */
    private List<Node> nodes(Problem problem) {
        int[] sample = ShallowCutting.sample(run, problem.inputs(), run.tuning.few());
        var builder = new ShallowCutting.Builder(run, between(problem, 0, 0, 0, 0, UPPER_AXES));
        List<Node> nodes = new ArrayList<>();
        int size = problem.size();
        for (int level = 0, half = run.tuning.few(); half < size; level++, half *= 2) {
            for (int from = 0; from + half < size; from += 2 * half) {
                Problem part = between(problem, from, from + half, from + half, from + 2 * half, UPPER_AXES);
                if (!part.isEmpty()) {
                    int first = ceiling(sample, 0, sample.length, part.inputFrom());
                    int[] own =
                            Arrays.copyOfRange(sample, first, ceiling(sample, first, sample.length, part.inputTo()));
                    nodes.add(new Node(level, from, from + half, from + 2 * half, part, builder.build(own)));
                }
            }
        }
        return nodes;
    }

    /** The inputs in one range of ranks on the tree's axis, and the queries in another. */
    private static Problem between(
            Problem problem, int inputLow, int inputHigh, int queryLow, int queryHigh, int axes) {
        int[] ranks = problem.ranks(0);
        return new Problem(
                problem.rows(),
                ceiling(ranks, 0, problem.inputTo(), inputLow),
                ceiling(ranks, 0, problem.inputTo(), inputHigh),
                ceiling(ranks, problem.queryFrom(), problem.queryTo(), queryLow),
                ceiling(ranks, problem.queryFrom(), problem.queryTo(), queryHigh),
                axes);
    }

    private static int ceiling(int[] sorted, int from, int to, int key) {
        int at = Arrays.binarySearch(sorted, from, to, key);
        return at < 0 ? ~at : at;
    }

    /** The collective point location: each cell's floor, times the ranks of a child of its node, is a box. */
    private void locate(Problem problem, List<Node> nodes, int[][] cells, boolean inputs, boolean[] bad) {
        int count = nodes.stream().mapToInt(node -> node.cutting().cells()).sum();
        int[][] lows = new int[3][count];
        int[][] highs = new int[3][count];
        Node[] owners = new Node[count];
        int[] ownCells = new int[count];
        int box = 0;
        for (Node node : nodes) {
            Rectangles floors = node.cutting().floors;
            for (int cell = 0; cell < floors.count; cell++, box++) {
                lows[0][box] = inputs ? node.from() : node.middle();
                highs[0][box] = inputs ? node.middle() : node.to();
                lows[1][box] = floors.left[cell];
                highs[1][box] = floors.right[cell];
                lows[2][box] = floors.bottom[cell];
                highs[2][box] = floors.top[cell];
                owners[box] = node;
                ownCells[box] = cell;
            }
        }
        int[] zs = problem.ranks(3);
        WideRangeTree.Hits hits = (point, found) -> {
            Node node = owners[found];
            boolean under = node.cutting().holds(ownCells[found], zs[point]);
            cells[node.level()][point] = under ? ownCells[found] : ConflictLists.OUTSIDE;
            bad[point] |= !under;
        };
        int digitBits = Math.max(1, Sorter.bits(run.tuning.few()) / 2);
        new WideRangeTree(run, Arrays.copyOf(problem.rows().ranks, 3), lows, highs, problem.size(), digitBits, hits)
                .report(
                        inputs ? problem.inputFrom() : problem.queryFrom(),
                        inputs ? problem.inputTo() : problem.queryTo());
    }

    private void solveLeaves(Problem problem, Answers answers, boolean[] bad) {
        int width = run.tuning.few();
        for (int from = 0; from < problem.size(); from += width) {
            Problem leaf = between(problem, from, from + width, from, from + width, problem.axes());
            int[] inputs = IntStream.range(leaf.inputFrom(), leaf.inputTo()).toArray();
            int[] good = IntStream.range(leaf.queryFrom(), leaf.queryTo())
                    .filter(query -> !bad[query])
                    .toArray();
            masks.solveInGroups(leaf.select(inputs, 0, inputs.length, good, 0, good.length), answers);
        }
    }
}
