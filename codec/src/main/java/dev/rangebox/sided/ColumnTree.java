package dev.rangebox.sided;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * The tree of degree t of sections 3.1 and 3.2, over points whose two coordinates, <i>along</i> and <i>height</i>, are in
 * rank space. It answers 5-sided boxes, or 4-sided ones whose heights reach an end, in O(lg lg U + k) probes.
 *
 * <p>A column's width is a leaf's times a power of t, so the node at which a range splits is found by one XOR. Its whole
 * columns go to its {@link ColumnGrid}. The two cut ones go to their side structures: in a 5-sided tree a 4-sided tree
 * with the axes exchanged, in the column's own rank space, and in a 4-sided tree {@link QuadrantLists}. One 4-sided tree
 * serves both sides of its column. Unlike in the paper, the side structures also take the corners, so that a row never
 * has to tell apart the points of one column. A range within one leaf is compared directly.
 *
 * <p>Header: the layout, which is the number of points, the log of a leaf and the log of t in 32, 8 and 8 bits; the handle
 * of the points' z in order along; the {@link RisingRuns} of the leaves; and for each level from the leaves up the address
 * of its nodes, or -1 for the leaves of a 5-sided tree. A node has the headers of its heights, of its grid and of its side
 * structure, each -1 if it has none.
 */
final class ColumnTree {
    static final int LAYOUT = 0;
    static final int ZS = 1;
    static final int LEAF_RUNS = 2;
    static final int LEVELS = 4;

    static final int NODE_HEIGHTS = 0;
    static final int NODE_GRID = 1;
    static final int NODE_SIDE = 2;
    static final int NODE_FIELDS = 3;

    private static final int LEAF_BITS_SHIFT = 32;
    private static final int COLUMN_BITS_SHIFT = 40;

    private final NodeSearch search;
    private final Memory memory;
    private final long header;
    private final boolean fiveSided;
    private final Interval all;
    private final int leafBits;
    private final int columnBits;

    ColumnTree(NodeSearch search, long header, boolean fiveSided) throws IOException {
        this.search = search;
        this.memory = search.memory;
        this.header = header;
        this.fiveSided = fiveSided;
        long layout = memory.field(header, LAYOUT);
        this.all = new Interval(0, (int) layout);
        this.leafBits = (byte) (layout >>> LEAF_BITS_SHIFT);
        this.columnBits = (byte) (layout >>> COLUMN_BITS_SHIFT);
        Damage.check(leafBits > 0 && columnBits > 0 && leafBits + columnBits < Integer.SIZE, "a tree has no columns");
    }

    static long layout(int size, int leafBits, int columnBits) {
        return (long) columnBits << COLUMN_BITS_SHIFT | (long) leafBits << LEAF_BITS_SHIFT | size;
    }

    /** Offers the points of a rectangle, which is within the rank space. */
    void search(Interval along, Interval heights) throws IOException {
        if (along.isEmpty() || heights.isEmpty() || !search.wants(0)) {
            return;
        }
        int level = splitLevel(along);
        if (level == 0) {
            Interval leaf = column(0, along.from());
            RisingRuns.read(memory, header, LEAF_RUNS, zs()).scan(search, leaf, leaf.from(), along, heights);
            return;
        }
        int widthBits = widthBits(level - 1);
        Interval whole = along.wholeStrips(widthBits);
        if (!whole.isEmpty()) {
            Interval node = column(level, along.from());
            long nodeAt = node(level, along.from());
            Interval ranks = node.equals(all) ? heights : ranksIn(nodeAt, heights);
            if (!ranks.isEmpty()) {
                int columns = Math.ceilDiv(node.length(), 1 << widthBits);
                new ColumnGrid(memory, memory.field(nodeAt, NODE_GRID), node.length(), columns)
                        .search(search, whole.minus(node.from() >>> widthBits), ranks);
            }
        }
        cutColumn(level - 1, along.before(whole.scaled(widthBits)), heights);
        cutColumn(level - 1, along.after(whole.scaled(widthBits)), heights);
    }

    /** Searches a range that reaches one end of a column. */
    private void cutColumn(int level, Interval along, Interval heights) throws IOException {
        if (along.isEmpty() || !search.wants(0)) {
            return;
        }
        if (fiveSided && splitLevel(along) == 0) {
            search(along, heights);
            return;
        }
        Interval column = column(level, along.from());
        long nodeAt = node(level, along.from());
        long side = Damage.checkPart(memory.field(nodeAt, NODE_SIDE), header);
        if (fiveSided) {
            new ColumnTree(search, side, false).search(ranksIn(nodeAt, heights), along.minus(column.from()));
        } else if (!QuadrantLists.search(search, side, zs(), column, all.to(), along, heights)) {
            // The hits so far pay for a step down the tree.
            int floor = search.raiseFloor();
            search(along, heights);
            search.restoreFloor(floor);
        }
    }

    /** The level of the lowest common ancestor of the ends of a range. */
    private int splitLevel(Interval along) {
        return Math.ceilDiv(PackedArray.bitsFor((along.from() ^ (along.to() - 1)) >>> leafBits), columnBits);
    }

    private int widthBits(int level) {
        return Math.min(Integer.SIZE - 2, leafBits + level * columnBits);
    }

    /** The node of a level that holds a coordinate. */
    private Interval column(int level, int coordinate) {
        return Interval.strip(coordinate >>> widthBits(level), widthBits(level)).within(all);
    }

    private long node(int level, int coordinate) throws IOException {
        return memory.field(header, LEVELS + level)
                + (long) (coordinate >>> widthBits(level)) * NODE_FIELDS * Long.BYTES;
    }

    private Interval ranksIn(long nodeAt, Interval heights) throws IOException {
        return SortedRanks.read(memory, memory.field(nodeAt, NODE_HEIGHTS)).ranks(memory, heights);
    }

    private PackedArray zs() throws IOException {
        return PackedArray.of(memory.field(header, ZS));
    }
}
