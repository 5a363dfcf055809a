package dev.rangebox.sided;

import static dev.rangebox.sided.ColumnTree.LAYOUT;
import static dev.rangebox.sided.ColumnTree.LEAF_RUNS;
import static dev.rangebox.sided.ColumnTree.LEVELS;
import static dev.rangebox.sided.ColumnTree.NODE_FIELDS;
import static dev.rangebox.sided.ColumnTree.NODE_GRID;
import static dev.rangebox.sided.ColumnTree.NODE_HEIGHTS;
import static dev.rangebox.sided.ColumnTree.NODE_SIDE;
import static dev.rangebox.sided.ColumnTree.ZS;

import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/** Writes a {@link ColumnTree} and all that it nests. */
final class ColumnTreeWriter {
    private final Output out;
    private final SidedShape shape;
    private final int columnBits;
    private final boolean fiveSided;
    private final int leafBits;

    private ColumnTreeWriter(Output out, SidedShape shape, int columnBits, boolean fiveSided) {
        this.out = out;
        this.shape = shape;
        this.columnBits = columnBits;
        this.fiveSided = fiveSided;
        this.leafBits = fiveSided ? shape.leafBits() : shape.sideLeafBits();
    }

    /** Writes the 5-sided tree of points in rank space and in order of z, and returns the header. */
    static long write(Output out, SidedShape shape, int[] along, int[] heights) throws IOException {
        return new ColumnTreeWriter(out, shape, shape.columnBits(along.length), true)
                .write(along, heights, ZOrder.indexes(along.length));
    }

    private long write(int[] along, int[] heights, int[] zs) throws IOException {
        int size = zs.length;
        int top = Math.ceilDiv(PackedArray.bitsFor((size - 1) >>> leafBits), columnBits);
        long[] header = new long[LEVELS + top + 1];
        Arrays.fill(header, -1);
        header[LAYOUT] = ColumnTree.layout(size, leafBits, columnBits);
        header[ZS] = PackedArray.write(out, ZOrder.placed(zs, along), size);
        writeLeaves(along, heights, header);
        for (int level = fiveSided ? 1 : 0; level < top; level++) {
            header[LEVELS + level] = writeLevel(level, along, heights, zs);
        }
        if (top > 0) {
            long[] root = {-1, -1, -1};
            root[NODE_GRID] = ColumnGrid.write(out, shape, along, heights, zs, widthBits(top - 1));
            header[LEVELS + top] = out.header(root);
        }
        return out.header(header);
    }

    private void writeLeaves(int[] along, int[] heights, long[] header) throws IOException {
        int[] order = ZOrder.placesByStrip(along, leafBits);
        header[LEAF_RUNS] = LaneColumn.writeLowBits(out, along, order, leafBits);
        header[LEAF_RUNS + 1] = LaneColumn.write(out, ZOrder.placed(heights, order), order.length);
    }

    /** Writes the nodes of a level below the root, and returns their address. */
    private long writeLevel(int level, int[] along, int[] heights, int[] zs) throws IOException {
        int size = zs.length;
        int bits = widthBits(level);
        int[] points = ZOrder.placed(ZOrder.indexes(size), ZOrder.placesByStrip(along, bits));
        long[] nodes = new long[Math.ceilDiv(size, 1 << bits) * NODE_FIELDS];
        Arrays.fill(nodes, -1);
        for (int at = 0, from = 0; from < size; at += NODE_FIELDS, from += 1 << bits) {
            out.checkAborted();
            int[] members = Arrays.copyOfRange(points, from, Math.min(size, from + (1 << bits)));
            int[] ownAlong = ZOrder.map(members, point -> along[point] & ((1 << bits) - 1));
            int[] ownHeights = ZOrder.map(members, point -> heights[point]);
            if (level > 0) {
                int[] ownZs = ZOrder.map(members, point -> zs[point]);
                int[] ranks = ZOrder.ranks(ownHeights);
                nodes[at + NODE_HEIGHTS] = SortedRanks.write(out, ownHeights, ranks);
                nodes[at + NODE_GRID] = ColumnGrid.write(out, shape, ownAlong, ranks, ownZs, widthBits(level - 1));
                if (fiveSided) {
                    nodes[at + NODE_SIDE] =
                            new ColumnTreeWriter(out, shape, columnBits, false).write(ranks, ownAlong, ownZs);
                }
            }
            if (!fiveSided) {
                nodes[at + NODE_SIDE] = QuadrantLists.write(out, shape.depth(), ownAlong, ownHeights, size);
            }
        }
        return out.header(nodes);
    }

    private int widthBits(int level) {
        return leafBits + level * columnBits;
    }
}
