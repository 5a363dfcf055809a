package dev.rangebox.batch.cutting;

import dev.rangebox.batch.classic.BoundingBoxes;
import dev.rangebox.batch.classic.Partitioner;
import dev.rangebox.batch.classic.WordMasks;
import dev.rangebox.batch.location.Rectangles;
import dev.rangebox.batch.location.WideRangeTree;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Offline 4-d dominance in O(n lg n + k) expected time: Theorem 4.5.
 *
 * <p>Each node of a binary tree over one axis has a 3-d problem, its left inputs against its right queries, and a
 * {@link RandomizedCutting} for it from one sample with K = 2^√w. The points are located in all of the cuttings at once, as
 * one 3-d problem for a {@link WideRangeTree} with b = √K. The cells then go to {@link Cutting3d}, in its case of few
 * points.
 *
 * <p>The tree ends at leaves of K inputs, which go to {@link WordMasks}.
 * K is 64 at every n, the paper's value for w = 36, so the point location takes O(n (lg n / 3)²) steps: within O(n lg
 * n) only in the paper's sense that w grows with lg n. The located cells take O(n lg n) words.
 */
public final class Cutting4d extends CuttingSolver {
    private static final int UPPER_AXES = 0b1110;

    private final BoundingBoxes bounds = new BoundingBoxes();
    private final Partitioner partitioner;
    private final DominanceSolver cellSolver;

    /** A node of the tree: its places from {@code from}, split at {@code middle}, and its 3-d problem. */
    private record Node(int level, int from, int middle, int to, Problem problem, RandomizedCutting cutting) {}

    public Cutting4d(
            CallContext context,
            Partitioner partitioner,
            WordMasks masks,
            DominanceSolver classic,
            DominanceSolver cellSolver) {
        super(context, masks, classic);
        this.partitioner = partitioner;
        this.cellSolver = cellSolver;
    }

    @Override
    void answerGood(Problem problem, PairSink sink, boolean[] bad) {
        int[] places = places(problem);
        List<Node> nodes = nodes(problem, places);
        int levels = nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).level() + 1;
        int[][] cells = new int[levels][problem.size()];
        int[][] coordinates = {places, problem.ranks(1), problem.ranks(2)};
        locate(coordinates, nodes, cells, true, 0, problem.inputTo());
        locate(coordinates, nodes, cells, false, problem.queryFrom(), problem.queryTo());
        for (Node node : nodes) {
            node.cutting().leaveOutUncovered(node.problem(), cells[node.level()], bad);
        }
        solveLeaves(problem, places, sink, bad);
        int[] ids = problem.rows().ids;
        for (Node node : nodes) {
            Problem part = node.problem();
            for (int query = part.queryFrom(); query < part.queryTo(); query++) {
                if (bad[query] || (sink.dropsQueries() && sink.markBit(ids[query]) == 1)) {
                    cells[node.level()][query] = ConflictLists.OUTSIDE;
                }
            }
            new ConflictLists(context, part, node.cutting(), cells[node.level()]).solveEach(this::solveCell, sink);
        }
    }

    /** Drops what bounding boxes rule out, and takes the queries in groups, so that each is a case of few points. */
    private void solveCell(Problem whole, PairSink sink) {
        Problem cell = partitioner.narrow(whole, sink, bounds);
        int group = Math.max(cell.inputs(), context.tuning.packed() - cell.inputs());
        for (int from = cell.queryFrom(); from < cell.queryTo() && !cell.isEmpty(); from += group) {
            int to = Math.min(cell.queryTo(), from + group);
            cellSolver.solve(new Problem(cell.rows(), cell.inputFrom(), cell.inputTo(), from, to, whole.axes()), sink);
        }
    }

    /** The place of each point among the leaves: the number of inputs below it on the tree's axis. */
    private static int[] places(Problem problem) {
        int[] ranks = problem.ranks(0);
        int[] places = new int[problem.size()];
        for (int at = 0; at < places.length; at++) {
            places[at] = at < problem.inputTo() ? at : ranks[at] - (at - problem.queryFrom());
        }
        return places;
    }

    /** The nodes that have both inputs and queries, from the lowest level up. */
    private List<Node> nodes(Problem problem, int[] places) {
        int[] sample = RandomizedCutting.sample(context, problem.inputs(), context.tuning.spacing());
        var builder = new RandomizedCutting.Builder(context, between(problem, places, 0, 0, 0, 0, UPPER_AXES));
        List<Node> nodes = new ArrayList<>();
        int size = problem.inputs() + 1;
        for (int level = 0, half = context.tuning.spacing(); half < size; level++, half *= 2) {
            for (int from = 0; from + half < size; from += 2 * half) {
                Problem part = between(problem, places, from, from + half, from + half, from + 2 * half, UPPER_AXES);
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

    /** The inputs in one range of places, and the queries in another. */
    private static Problem between(
            Problem problem, int[] places, int inputLow, int inputHigh, int queryLow, int queryHigh, int axes) {
        return new Problem(
                problem.rows(),
                ceiling(places, 0, problem.inputTo(), inputLow),
                ceiling(places, 0, problem.inputTo(), inputHigh),
                ceiling(places, problem.queryFrom(), problem.queryTo(), queryLow),
                ceiling(places, problem.queryFrom(), problem.queryTo(), queryHigh),
                axes);
    }

    private static int ceiling(int[] sorted, int from, int to, int key) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The collective point location: each cell's floor, times the places of a child of its node, is a box. */
    private void locate(int[][] coordinates, List<Node> nodes, int[][] cells, boolean inputs, int from, int to) {
        int count = nodes.stream().mapToInt(node -> node.cutting().cells()).sum();
        int[][] lows = new int[3][count];
        int[][] highs = new int[3][count];
        int[] levels = new int[count];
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
                levels[box] = node.level();
                ownCells[box] = cell;
            }
        }
        WideRangeTree.Containment hits = (point, found) -> cells[levels[found]][point] = ownCells[found];
        int digitBits = Math.max(1, RadixSort.bits(context.tuning.spacing()) / 2);
        new WideRangeTree(context, coordinates, lows, highs, digitBits, hits).report(from, to);
    }

    private void solveLeaves(Problem problem, int[] places, PairSink sink, boolean[] bad) {
        int width = context.tuning.spacing();
        for (int from = 0; from <= problem.inputs(); from += width) {
            Problem leaf = between(problem, places, from, from + width, from, from + width, problem.axes());
            int[] inputs = IntStream.range(leaf.inputFrom(), leaf.inputTo()).toArray();
            int[] good = IntStream.range(leaf.queryFrom(), leaf.queryTo())
                    .filter(query -> !bad[query])
                    .toArray();
            masks.solveInGroups(leaf.select(inputs, 0, inputs.length, good, 0, good.length), sink);
        }
    }
}
