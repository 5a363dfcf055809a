package dev.rangebox.batch.distance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The L-infinity minimum spanning tree of distinct points, reduced to bichromatic closest pairs (Corollary 4.7).
 *
 * <p>Two nodes of a {@link SplitTree} are well separated if they lie farther apart than either is wide. The only edge
 * of the spanning tree that can join them is then their {@link ClosestPair}. Each of at most lg n rounds of Borůvka's
 * algorithm walks the well-separated pairs, without storing them, and skips those that are inside one component or too
 * far apart to give a component its shortest edge. Pairs of a few points are compared directly.
 *
 * <p>The paper cites the reduction of Krznaric, Levcopoulos and Nilsson, which loses no factor. This one takes O(n)
 * space and O(T(n) h lg n) expected time at worst, where T is the time of a closest pair and h is the depth of the
 * tree: O(lg n) for points of polynomial spread. The constant is exponential in the dimension. Edges are ordered by
 * distance, then by their lower row, then by their higher row, which makes the tree unique.
 */
final class Boruvka {
    private static final int MIXED = -1;

    private final CallContext context;
    private final PointSet points;
    private final SplitTree tree;

    /** A union-find forest over positions. During a round, every entry is a root. */
    private final int[] components;

    /** For each root, the shortest edge known to leave its component: its length, and the rows at its ends. */
    private final long[] lengths;

    private final int[] lows;
    private final int[] highs;

    /** The position of each row. */
    private final int[] positions;

    /** For each node, the component of all of its points, or MIXED. */
    private final int[] owners;

    /** For each mixed node, a length that the shortest edge of none of its components exceeds. */
    private final long[] bounds;

    Boruvka(CallContext context, PointSet points, int[] rows) {
        this.context = context;
        this.points = points;
        this.tree = new SplitTree(context, points, rows);

        this.components = new int[rows.length];
        this.lengths = new long[rows.length];
        this.lows = new int[rows.length];
        this.highs = new int[rows.length];
        this.positions = new int[points.size()];
        this.owners = new int[tree.nodes()];
        this.bounds = new long[tree.nodes()];
        for (int i = 0; i < rows.length; i++) {
            components[i] = i;
            positions[rows[i]] = i;
        }
    }

    /** Writes the lower and the higher row of each edge, from {@code start} to the end of the arrays. */
    void connect(long[] lowRows, long[] highRows, int start) {
        int edges = start;
        while (edges < lowRows.length) {
            startRound();
            within(0);
            for (int root = 0; root < components.length; root++) {
                if (lengths[root] != Long.MAX_VALUE) {
                    int a = find(positions[lows[root]]);
                    int b = find(positions[highs[root]]);
                    if (a != b) {
                        components[Math.max(a, b)] = Math.min(a, b);
                        lowRows[edges] = lows[root];
                        highRows[edges++] = highs[root];
                    }
                }
            }
        }
    }

    private int find(int position) {
        int at = position;
        while (components[at] != at) {
            components[at] = components[components[at]];
            at = components[at];
        }
        return at;
    }

    private void startRound() {
        for (int i = 0; i < components.length; i++) {
            // A parent comes before its child, and so already points at the root.
            components[i] = components[components[i]];
        }
        Arrays.fill(lengths, Long.MAX_VALUE);
        Arrays.fill(bounds, Long.MAX_VALUE);
        for (int node = tree.nodes() - 1; node >= 0; node--) {
            if (tree.isLeaf(node)) {
                int owner = components[tree.start(node)];
                for (int i = tree.start(node) + 1; i < tree.end(node); i++) {
                    owner = components[i] == owner ? owner : MIXED;
                }
                owners[node] = owner;
            } else {
                owners[node] = owners[node + 1] == owners[tree.right(node)] ? owners[node + 1] : MIXED;
            }
        }
        context.step(components.length);
    }

    private long bound(int node) {
        return owners[node] == MIXED ? bounds[node] : lengths[owners[node]];
    }

    private void tighten(int node) {
        if (owners[node] != MIXED) {
            return;
        }
        if (tree.isLeaf(node)) {
            long bound = 0;
            for (int i = tree.start(node); i < tree.end(node); i++) {
                bound = Math.max(bound, lengths[components[i]]);
            }
            bounds[node] = bound;
        } else {
            bounds[node] = Math.max(bound(node + 1), bound(tree.right(node)));
        }
    }

    private void within(int node) {
        if (owners[node] != MIXED) {
            return;
        }
        if (tree.isLeaf(node)) {
            for (int i = tree.start(node); i < tree.end(node); i++) {
                compare(i, i + 1, tree.end(node));
            }
        } else {
            int right = tree.right(node);
            within(node + 1);
            within(right);
            across(node + 1, right, tree.betweenNodes(node + 1, right));
        }
        tighten(node);
    }

    private void across(int a, int b, long gap) {
        context.step(1);
        if ((owners[a] == owners[b] && owners[a] != MIXED) || gap > Math.max(bound(a), bound(b))) {
            return;
        }
        boolean separated = gap > Math.max(tree.diameter(a), tree.diameter(b));
        if (separated && owners[a] == MIXED && owners[b] == MIXED) {
            // Every component here has a shorter edge inside its own node.
            return;
        }
        if (tree.isLeaf(a) && tree.isLeaf(b)) {
            compareLeaves(a, b);
        } else if (separated && Math.min(size(a), size(b)) > context.tuning.leaf()) {
            offerClosest(a, b);
        } else if (tree.isLeaf(b) || (!tree.isLeaf(a) && tree.diameter(a) >= tree.diameter(b))) {
            divide(a, b);
        } else {
            divide(b, a);
        }
    }

    private int size(int node) {
        return tree.end(node) - tree.start(node);
    }

    /** Takes the nearer child first, so that the bounds may rule the other out. */
    private void divide(int parent, int other) {
        int left = parent + 1;
        int right = tree.right(parent);
        long leftGap = tree.betweenNodes(left, other);
        long rightGap = tree.betweenNodes(right, other);
        boolean leftFirst = leftGap <= rightGap;
        across(leftFirst ? left : right, other, Math.min(leftGap, rightGap));
        across(leftFirst ? right : left, other, Math.max(leftGap, rightGap));
        tighten(parent);
    }

    private void compareLeaves(int a, int b) {
        long bound = bound(b);
        for (int i = tree.start(a); i < tree.end(a); i++) {
            int component = components[i];
            if (component != owners[b] && tree.pointToNode(i, b) <= Math.max(bound, lengths[component])) {
                compare(i, tree.start(b), tree.end(b));
            }
        }
        context.step(size(a));
        tighten(a);
        tighten(b);
    }

    private void compare(int point, int from, int to) {
        for (int other = from; other < to; other++) {
            offer(point, other);
        }
        context.step(to - from);
    }

    private void offerClosest(int a, int b) {
        int[] first = sortedRows(a);
        int[] second = sortedRows(b);
        int[] both =
                IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
        Arrays.sort(both);
        RowPair edge = new ClosestPair(context, points, new Subsets(first, second, both))
                .lowest(true)
                .orElseThrow();
        offer(positions[edge.left()], positions[edge.right()]);
    }

    private int[] sortedRows(int node) {
        int[] rows = Arrays.copyOfRange(tree.rows, tree.start(node), tree.end(node));
        Arrays.sort(rows);
        return rows;
    }

    private void offer(int a, int b) {
        int first = components[a];
        int second = components[b];
        if (first != second) {
            long length = tree.betweenPoints(a, b);
            if (length <= lengths[first]) {
                keepIfShorter(first, length, tree.rows[a], tree.rows[b]);
            }
            if (length <= lengths[second]) {
                keepIfShorter(second, length, tree.rows[a], tree.rows[b]);
            }
        }
    }

    private void keepIfShorter(int root, long length, int a, int b) {
        int low = Math.min(a, b);
        int high = Math.max(a, b);
        if (length < lengths[root] || winsTie(root, low, high)) {
            lengths[root] = length;
            lows[root] = low;
            highs[root] = high;
        }
    }

    private boolean winsTie(int root, int low, int high) {
        int order = tree.isExact()
                ? 0
                : Distance.between(points, low, high).compare(Distance.between(points, lows[root], highs[root]));
        return order != 0 ? order < 0 : low != lows[root] ? low < lows[root] : high < highs[root];
    }
}
