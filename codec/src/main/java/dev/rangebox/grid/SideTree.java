package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * Adds the sixth side, which completes Theorem 3.1: a binary tree over z whose nodes are 5-sided {@link Grid}s, mirrored
 * in left children. A z range splits at its lowest common ancestor, found by one word operation, into two 5-sided
 * boxes. It stores O(lg n) copies of the 5-sided structure. A part so short that it would be a leaf is scanned.
 *
 * <p>Header: the header of all the points in order of z, the most points to scan, and for each height from zero on the
 * address of its nodes' headers, or -1 if they are short enough to scan.
 */
record SideTree(long header, PointList byZ, int scanPoints) {
    private static final int Z = 2;
    private static final int FIXED_FIELDS = 2;

    /** Writes the tree of all the points of a rank space with three axes, and returns the header. */
    static long write(Output out, Points points, GridShape shape, GridWriter grids) throws IOException {
        long[] header = new long[FIXED_FIELDS + PackedArray.bitsFor(points.size() - 1L)];
        header[0] = PointList.write(out, points, null);
        header[1] = shape.scanPoints();
        for (int height = 0; FIXED_FIELDS + height < header.length; height++) {
            header[FIXED_FIELDS + height] = -1;
            if (1 << height > shape.scanPoints()) {
                long[] nodes = new long[Math.ceilDiv(points.size(), 1 << height)];
                for (int node = 0; node < nodes.length; node++) {
                    Points part = points.slice(node << height, Math.min(points.size(), (node + 1) << height));
                    boolean isLeft = node % 2 == 0;
                    // No range splits after a left child that has no sibling.
                    nodes[node] = isLeft && node == nodes.length - 1
                            ? -1
                            : grids.write(isLeft ? part.reflected(Z) : part, shape, Sides.FIVE);
                }
                header[FIXED_FIELDS + height] = out.header(nodes);
            }
        }
        return out.header(header);
    }

    static SideTree read(Memory memory, long header) throws IOException {
        return new SideTree(header, new PointList(memory, memory.field(header, 0), Z + 1), memory.intField(header, 1));
    }

    void report(Gatherer gatherer, RankBox box) throws IOException {
        int from = box.from(Z);
        int to = box.to(Z);
        int height = PackedArray.bitsFor(from ^ (to - 1)) - 1;
        int middle = height < 0 ? from : (to - 1) >>> height << height;
        half(gatherer, height, from, middle, box, box.with(Z, 0, Points.UNIVERSE - from));
        half(gatherer, height, middle, to, box, box.with(Z, 0, to));
    }

    private void half(Gatherer gatherer, int height, int from, int to, RankBox box, RankBox open) throws IOException {
        Memory memory = gatherer.memory;
        if (to - from <= scanPoints) {
            gatherer.take(byZ, from, to, box, byZ.cutAxes(box) & ~(1 << Z));
        } else {
            long node = memory.field(memory.field(header, FIXED_FIELDS + height), from >>> height);
            new Grid(memory, node, Z + 1).search(gatherer, open);
        }
    }
}
