package dev.rangebox.grid;

import static dev.rangebox.grid.Points.X;
import static dev.rangebox.grid.Points.Y;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Reports the points of an orthant, which is a 3-sided box: item 2 of section 3.1, after Afshani.
 *
 * <p>It keeps a {@link ShallowCutting} for each of the depths k, 32k, 1024k and so on. A query locates its corner in
 * the shallowest that covers it, and scans one conflict list. If a cutting does not cover the corner, the orthant has
 * more points than its depth, and those pay for the next list. So a query takes O(1 + lg k) point locations and O(1 +
 * k) other probes. Each cutting takes linear space. The paper's sources reach linear space in all; here there are
 * log_32 n cuttings, at most two in the largest column that a block can have.
 *
 * <p>Header: the number of cuttings, and four fields for each: its depth, the headers of its {@link PointLocation} and
 * of its lists, and the address of its corners. A corner is two 4-byte values: where its list starts, and its y. One
 * more entry ends the last list.
 */
final class Dominance {
    private static final int DEPTH_RATIO = 32;
    private static final int FIELDS = 4;
    private static final int MAX_CUTTINGS = 5;
    private static final int Z = 2;

    private Dominance() {}

    /** Writes the structure, and returns the header. */
    static long write(Output out, Points points, int firstDepth) throws IOException {
        long[] header = new long[1 + FIELDS * MAX_CUTTINGS];
        int at = 1;
        for (int depth = firstDepth; depth < points.size() / ShallowCutting.LIST_FACTOR; depth *= DEPTH_RATIO) {
            out.checkAborted();
            ShallowCutting cutting = new ShallowCutting(points, depth);
            List<ShallowCutting.Corner> corners = cutting.corners();
            int[] table = new int[2 * corners.size() + 1];
            int[] listed =
                    new int[corners.stream().mapToInt(corner -> corner.size).sum()];
            for (ShallowCutting.Corner corner : corners) {
                int start = table[2 * corner.id];
                System.arraycopy(corner.points, 0, listed, start, corner.size);
                table[2 * corner.id + 1] = corner.y;
                table[2 * corner.id + 2] = start + corner.size;
            }
            header[0]++;
            header[at++] = depth;
            header[at++] = cutting.regions().write(out);
            header[at++] = PointList.write(out, points.select(listed), null);
            header[at++] = out.ints(table, table.length);
        }
        return out.header(Arrays.copyOf(header, at));
    }

    /**
     * Reports the points below a box's upper bounds.
     *
     * @return false if it reported none because they are too many: at least one in 128 of all the points
     */
    static boolean report(Gatherer gatherer, long header, RankBox box) throws IOException {
        Memory memory = gatherer.memory;
        int cuttings = memory.intField(header, 0);
        Damage.check(cuttings <= MAX_CUTTINGS, "there are too many shallow cuttings");
        for (int at = 1; at < cuttings * FIELDS; at += FIELDS) {
            int corner = PointLocation.locate(memory, memory.field(header, at + 1), box.to(X), box.to(Z));
            long entry = memory.field(header, at + 3) + 2L * corner * Integer.BYTES;
            if (corner != PointLocation.NONE && memory.getInt(entry + Integer.BYTES) >= box.to(Y)) {
                PointList lists = new PointList(memory, memory.field(header, at + 2), Z + 1);
                int end = memory.getInt(entry + 2 * Integer.BYTES);
                gatherer.take(lists, memory.getInt(entry), end, box, lists.cutAxes(box));
                return true;
            }
            if (gatherer.settleFor(memory.intField(header, at) + 1)) {
                return true;
            }
        }
        return false;
    }
}
