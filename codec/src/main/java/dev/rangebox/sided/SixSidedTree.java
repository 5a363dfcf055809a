package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/**
 * Theorems 3.1 and 3.3: a binary tree over z whose nodes are 5-sided {@link ColumnTree}s in their own rank spaces,
 * mirrored in left children. The root is stored both ways. A part so short that it would be a leaf is scanned.
 *
 * <p>A range of z splits at its lowest common ancestor, found by one XOR, into two 5-sided boxes: O(lg lg U + k) probes.
 *
 * <p>The best point by z of a box that is open at the better end is one search of the root, in O(lg lg U) probes: the
 * paper's range minimum. The paper has no bound at that end. With one, the nodes beyond it double in size, and a binary
 * search finds the first that has a point, in O(lg lg n) further searches.
 *
 * <p>Header: the headers of the points' z and of their {@link PointScan}, and for each height above the leaves the
 * address of its nodes. A node has the headers of its x, of its y and of its tree, or -1 if no search needs it. The last
 * height has two nodes, the mirrored root and the root.
 */
final class SixSidedTree implements BoxReporter {
    private static final int X = 0;
    private static final int Y = 1;
    private static final int Z = 2;

    private static final int ZS = 0;
    private static final int SCAN = 1;
    private static final int HEIGHTS = 2;

    private static final int NODE_XS = 0;
    private static final int NODE_YS = 1;
    private static final int NODE_TREE = 2;
    private static final int NODE_FIELDS = 3;

    private final SidedShape shape;
    private final long header;
    private final SortedRanks zs;
    private final PointScan byZ;
    private final int rootHeight;

    SixSidedTree(Memory memory, SidedShape shape, long header) throws IOException {
        this.shape = shape;
        this.header = header;
        this.zs = SortedRanks.read(memory, memory.field(header, ZS));
        this.byZ = new PointScan(memory, memory.field(header, SCAN), LEAST_AXES);
        this.rootHeight = PackedArray.bitsFor(zs.size() - 1L);
    }

    static long write(Output out, SidedShape shape, int[][] points) throws IOException {
        int size = points[Z].length;
        int rootHeight = PackedArray.bitsFor(size - 1L);
        long[] header = new long[HEIGHTS + Math.max(0, rootHeight - shape.scanBits())];
        header[ZS] = SortedRanks.write(out, points[Z]);
        header[SCAN] = PointScan.write(out, points, ZOrder.indexes(size));
        Interval all = new Interval(0, size);
        for (int height = shape.scanBits() + 1; height <= rootHeight; height++) {
            int count = height == rootHeight ? 2 : Math.ceilDiv(size, 1 << height);
            long[] nodes = new long[count * NODE_FIELDS];
            Arrays.fill(nodes, -1);
            for (int node = 0; node < count; node++) {
                Interval range = height == rootHeight
                        ? all
                        : Interval.strip(node, height).within(all);
                boolean mirrored = node % 2 == 0;
                // No range splits after a left child that has no sibling.
                if (range.length() > 1 << shape.scanBits() && !(mirrored && node == count - 1)) {
                    int at = node * NODE_FIELDS;
                    int[] xs = reduce(out, points[X], range, mirrored, nodes, at + NODE_XS);
                    int[] ys = reduce(out, points[Y], range, mirrored, nodes, at + NODE_YS);
                    nodes[at + NODE_TREE] = ColumnTreeWriter.write(out, shape, xs, ys);
                }
            }
            header[heightField(shape, height)] = out.header(nodes);
        }
        return out.header(header);
    }

    /** Writes a node's coordinates on an axis, sets their field, and returns their ranks in the node's order. */
    private static int[] reduce(Output out, int[] axis, Interval range, boolean mirrored, long[] nodes, int field)
            throws IOException {
        int[] coordinates = new int[range.length()];
        Arrays.setAll(coordinates, i -> axis[mirrored ? range.to() - 1 - i : range.from() + i]);
        int[] ranks = ZOrder.ranks(coordinates);
        nodes[field] = SortedRanks.write(out, coordinates, ranks);
        return ranks;
    }

    private static int heightField(SidedShape shape, int height) {
        return HEIGHTS + height - shape.scanBits() - 1;
    }

    @Override
    public void search(PointTarget target, RankBox box) throws IOException {
        Interval range = zs.ranks(target.memory(), Interval.of(box, box.axes() - 1));
        if (target instanceof PointTarget.BestFew) {
            findBest(target, box, range);
        } else {
            report(target, box, range);
        }
    }

    private void report(PointTarget target, RankBox box, Interval range) throws IOException {
        if (isShort(range) || range.from() == 0 || range.to() == zs.size()) {
            fromNodeEnd(target, box, range, range.from() > 0);
            return;
        }
        int height = PackedArray.bitsFor(range.from() ^ (range.to() - 1)) - 1;
        int middle = (range.to() - 1) >>> height << height;
        fromNodeEnd(target, box, new Interval(range.from(), middle), true);
        fromNodeEnd(target, box, new Interval(middle, range.to()), false);
    }

    /** Goes through the nodes that make up a range, from its better end, until no point can earn a place. */
    private void findBest(PointTarget target, RankBox box, Interval range) throws IOException {
        boolean descending = target.descending();
        for (Interval rest = range; !rest.isEmpty() && isWanted(target, rest, descending); ) {
            int end = descending ? rest.to() : rest.from();
            if (isShort(rest) || end == (descending ? zs.size() : 0)) {
                fromNodeEnd(target, box, rest, descending);
                return;
            }
            // Each piece ends at a coarser boundary than it starts at, so it is a leaf or the start of one node.
            int height = Math.max(shape.scanBits(), Integer.numberOfTrailingZeros(end) + 1);
            Interval piece = upTo(rest, height, descending);
            fromNodeEnd(target, box, piece, descending);
            rest = descending ? rest.before(piece) : rest.after(piece);
            rest = rest.isEmpty() ? rest : takeSparse(target, box, rest);
        }
    }

    /**
     * Searches the nodes at the better end of a range for as far as they hold few points of a box, by binary search on
     * their height, and returns the rest. Together they end a node that faces the other way, so one search asks them all.
     */
    private Interval takeSparse(PointTarget target, RankBox box, Interval range) throws IOException {
        boolean descending = target.descending();
        int taken = Integer.numberOfTrailingZeros(descending ? range.to() : range.from());
        int most = PackedArray.bitsFor(range.from() ^ (range.to() - 1)) - 1;
        Interval rest = range;
        for (int height = Math.min(most, Math.max(taken + 1, likelyHeight(box)));
                taken < most && isWanted(target, rest, descending);
                height = (taken + most + 1) >>> 1) {
            Interval piece = upTo(rest, height, descending);
            PointTarget.Handful few = new PointTarget.Handful(target.memory());
            fromNodeEnd(few, box, piece, !descending);
            if (few.handOn(target)) {
                rest = descending ? rest.before(piece) : rest.after(piece);
                taken = height;
            } else {
                most = height - 1;
            }
        }
        return rest;
    }

    /** The height of a node that would hold a few points of a box, if the axes were independent. */
    private int likelyHeight(RankBox box) {
        double share = box.width(X) / (double) zs.limit() * box.width(Y) / zs.limit();
        return PackedArray.bitsFor((int) (2 / share));
    }

    /** The part of a range from its better end to the nearest multiple of {@code 2^height}. */
    private static Interval upTo(Interval range, int height, boolean descending) {
        return descending
                ? range.within(new Interval(range.to() >>> height << height, range.to()))
                : range.within(new Interval(range.from(), Math.ceilDiv(range.from(), 1 << height) << height));
    }

    private boolean isWanted(PointTarget target, Interval range, boolean descending) throws IOException {
        return target.wants(zs.get(target.memory(), descending ? range.to() - 1 : range.from()));
    }

    private boolean isShort(Interval range) {
        return range.length() <= 1 << shape.scanBits();
    }

    /** Searches a range that is short, or lies at the upper end of a mirrored node or at the lower end of another. */
    private void fromNodeEnd(PointTarget target, RankBox box, Interval range, boolean mirrored) throws IOException {
        if (range.isEmpty() || !isWanted(target, range, mirrored)) {
            return;
        }
        if (isShort(range)) {
            byZ.scan(target, range, box);
            return;
        }
        Memory memory = target.memory();
        boolean isRoot = mirrored ? range.to() == zs.size() : range.from() == 0;
        int height = isRoot ? rootHeight : Integer.numberOfTrailingZeros(mirrored ? range.to() : range.from());
        int node = isRoot ? (mirrored ? 0 : 1) : range.from() >>> height;
        long nodeAt = memory.field(header, heightField(shape, height)) + (long) node * NODE_FIELDS * Long.BYTES;
        Interval xs = SortedRanks.read(memory, memory.field(nodeAt, NODE_XS)).ranks(memory, Interval.of(box, X));
        if (!xs.isEmpty()) {
            Interval ys =
                    SortedRanks.read(memory, memory.field(nodeAt, NODE_YS)).ranks(memory, Interval.of(box, Y));
            NodeSearch search = new NodeSearch(target, shape, zs, byZ.slots(), range, mirrored);
            new ColumnTree(search, memory.field(nodeAt, NODE_TREE), true).search(xs, ys);
        }
    }
}
