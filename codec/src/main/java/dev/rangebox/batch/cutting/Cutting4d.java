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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Offline 4-d dominance in O(n lg n + k) expected time and O(n lg n) words: Theorem 4.5.
 *
 * <p>Each node of a binary tree over one axis has a 3-d problem, its left inputs against its right queries, and a
 * {@link RandomizedCutting} for it from one sample with K = 2^√w, where w = Θ(lg n). The points are located in all of the
 * cuttings at once, as one 3-d problem for a {@link WideRangeTree} with b = K^(1/3). That takes O(n (lg n / lg K)²) =
 * O(n lg n) steps for the points. The cells then go to {@link Cutting3d}, in its case of few points.
 *
 * <p>The O((n / K) lg n) boxes take O(n lg n · b² lg n / K) steps. The last factor tends to zero, which is how the paper
 * gets its bound, but only far beyond the 2^28 points that a call may have. Here b is rounded up to a power of two, and the
 * factor is between 3 and 12. So at these sizes the boxes add a constant factor, and are no lower-order term.
 *
 * <p>The paper's tree goes down to single inputs. This one ends at leaves of K, which the classic method solves in
 * O(lg² K) = O(lg n) steps a point.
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
        int spacing = context.tuning.spacing(problem.size());
        List<List<Node>> levels = levels(problem, places, spacing);
        int[][] cells = new int[levels.size()][problem.size()];
        int[][] coordinates = {places, problem.ranks(1), problem.ranks(2)};
        List<Node> nodes = levels.stream().flatMap(List::stream).toList();
        int digitBits = Math.ceilDiv(Integer.numberOfTrailingZeros(spacing), 3);
        locator(coordinates, nodes, cells, digitBits, true).report(0, problem.inputTo());
        locator(coordinates, nodes, cells, digitBits, false).report(problem.queryFrom(), problem.queryTo());
        for (Node node : nodes) {
            node.cutting().leaveOutUncovered(node.problem(), cells[node.level()], bad);
        }
        solveLeaves(problem, places, spacing, sink, bad);
        SortedLists lists = new SortedLists(problem);
        for (int level = levels.size() - 1; level >= 0; level--) {
            int shift = Integer.numberOfTrailingZeros(spacing) + level + 1;
            int[] starts = lists.group(places, shift, (problem.inputs() >>> shift) + 1);
            context.step((long) SortedLists.AXES * problem.size());
            for (Node node : levels.get(level)) {
                int group = node.from() >>> shift;
                solveNode(
                        node, new ConflictLists.Span(lists, starts[group], starts[group + 1]), cells[level], sink, bad);
            }
        }
    }

    private void solveNode(Node node, ConflictLists.Span span, int[] cells, PairSink sink, boolean[] bad) {
        Problem part = node.problem();
        int[] ids = part.rows().ids;
        for (int query = part.queryFrom(); query < part.queryTo(); query++) {
            if (bad[query] || (sink.dropsQueries() && sink.markBit(ids[query]) == 1)) {
                cells[query] = ConflictLists.OUTSIDE;
            }
        }
        new ConflictLists(context, part, node.cutting(), cells).solveEach(span, this::solveCell, sink);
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

    /** The nodes that have both inputs and queries, level by level from the lowest. */
    private List<List<Node>> levels(Problem problem, int[] places, int spacing) {
        int[] sample = RandomizedCutting.sample(context, problem.inputs(), spacing);
        var builder = new RandomizedCutting.Builder(context, between(problem, places, 0, 0, 0, 0, UPPER_AXES));
        List<List<Node>> levels = new ArrayList<>();
        int size = problem.inputs() + 1;
        for (int level = 0, half = spacing; half < size; level++, half *= 2) {
            List<Node> nodes = new ArrayList<>();
            levels.add(nodes);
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
        return levels;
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
    private WideRangeTree locator(int[][] coordinates, List<Node> nodes, int[][] cells, int digitBits, boolean inputs) {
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
        return new WideRangeTree(context, coordinates, lows, highs, digitBits, hits);
    }

    private void solveLeaves(Problem problem, int[] places, int width, PairSink sink, boolean[] bad) {
        for (int from = 0; from <= problem.inputs(); from += width) {
            Problem leaf = between(problem, places, from, from + width, from, from + width, problem.axes());
            int[] inputs = IntStream.range(leaf.inputFrom(), leaf.inputTo()).toArray();
            int[] good = IntStream.range(leaf.queryFrom(), leaf.queryTo())
                    .filter(query -> !bad[query])
                    .toArray();
            if (inputs.length > 0 && good.length > 0) {
                classic.solve(leaf.select(inputs, good).compact(context.sorter), sink);
            }
        }
    }
}
