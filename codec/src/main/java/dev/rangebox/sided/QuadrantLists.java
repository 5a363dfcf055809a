package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * The 3-sided structure of a column, which is item 2 of section 3.1: the lowest few points of any quadrant.
 *
 * <p>For each of the four directions that a quadrant can open in, it keeps one shallow cutting of depth K. Locating the
 * quadrant's corner, in O(lg lg U) probes, gives a conflict list in order of z that begins with the quadrant's K lowest
 * points. The first of those is the dominance range minimum that Theorem 3.3 needs. The paper's source answers deeper
 * boxes by further cuttings; here the K hits pay for one step down the column's own tree, so the lists take linear space.
 *
 * <p>Header: the same fields for each direction, which are the {@link RisingRuns} of the lists, the handle of where each
 * starts, and the fields of the {@link RegionTrie}.
 */
final class QuadrantLists {
    private static final int LIST_RUNS = 0;
    private static final int LIST_STARTS = 2;
    private static final int REGIONS = 3;
    private static final int FIELDS = REGIONS + RegionTrie.FIELDS;

    // A direction has these bits for the axes on which the quadrant is bounded below.
    private static final int MIRROR_ALONG = 1;
    private static final int MIRROR_HEIGHT = 2;
    private static final int DIRECTIONS = 4;

    private QuadrantLists() {}

    /** Writes the lists of points in order of z, which have every rank along, and returns the header. */
    static long write(Output out, int depth, int[] along, int[] heights, int heightLimit) throws IOException {
        long[] header = new long[DIRECTIONS * FIELDS];
        int[] rising = ZOrder.placed(ZOrder.indexes(along.length), along);
        int[] falling = ZOrder.map(ZOrder.indexes(along.length), rank -> rising[rising.length - 1 - rank]);
        int[] mirrored = ZOrder.map(heights, height -> heightLimit - 1 - height);
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            CuttingSweep cutting = new CuttingSweep(
                    (direction & MIRROR_ALONG) == 0 ? rising : falling,
                    (direction & MIRROR_HEIGHT) == 0 ? heights : mirrored,
                    heightLimit,
                    depth);
            List<int[]> lists = cutting.conflictLists();
            int[] starts = new int[lists.size() + 1];
            Arrays.setAll(starts, list -> list == 0 ? 0 : starts[list - 1] + lists.get(list - 1).length);
            int[] listed = new int[starts[lists.size()]];
            for (int list = 0; list < lists.size(); list++) {
                System.arraycopy(lists.get(list), 0, listed, starts[list], lists.get(list).length);
            }
            int at = direction * FIELDS;
            header[at + LIST_RUNS] = LaneColumn.write(out, ZOrder.map(listed, point -> along[point]), listed.length);
            header[at + LIST_RUNS + 1] =
                    LaneColumn.write(out, ZOrder.map(listed, point -> heights[point]), listed.length);
            header[at + LIST_STARTS] = PackedArray.write(out, starts, starts.length);
            cutting.regions().write(out, header, at + REGIONS);
        }
        return out.header(header);
    }

    /**
     * Offers the lowest points of a rectangle that reaches an end of its column, and an end of the heights.
     *
     * @return false if at least K points were of use, and higher ones may be
     */
    static boolean search(
            NodeSearch search,
            long header,
            PackedArray zs,
            Interval column,
            int heightLimit,
            Interval along,
            Interval heights)
            throws IOException {
        Memory memory = search.memory;
        int direction = (along.from() > column.from() ? MIRROR_ALONG : 0) | (heights.from() > 0 ? MIRROR_HEIGHT : 0);
        int at = direction * FIELDS;
        int heightBound = heights.from() > 0 ? heightLimit - heights.from() : heights.to();
        int list = RegionTrie.locate(memory, header, at + REGIONS, heightBound, along.length());
        PackedArray starts = PackedArray.of(memory.field(header, at + LIST_STARTS));
        Interval run = new Interval(starts.get(memory, list), starts.get(memory, list + 1));
        return RisingRuns.read(memory, header, at + LIST_RUNS, zs).scan(search, run, column.from(), along, heights)
                < search.shape.depth();
    }
}
