package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far into one table's order a page of hits reaches. It gallops from the better end and then bisects, so it
 * counts O(lg d) times for an edge that is d rows deep.
 */
final class PageEdge {
    /** How much deeper each try looks, and how many pages of hits are few enough to leave to a sort. */
    private static final int GROWTH = 4;

    private final BoxSegment segment;
    private final Filter filter;
    private final int axis;
    private final long min;
    private final long max;
    private final boolean greatest;

    PageEdge(BoxSegment segment, Filter filter, int axis, long min, long max, boolean greatest) {
        this.segment = segment;
        this.filter = filter;
        this.axis = axis;
        this.min = min;
        this.max = max;
        this.greatest = greatest;
    }

    /** A key of the column that orders a table, as for {@link BoxSegment#bound}, or null. */
    @Nullable
    Long find(CodeColumn order, int wanted) throws IOException {
        long[] limits = filter.keyLimits(axis);
        long high = Math.min(max, limits[1]);
        int from = order.rowsBelow(order.ceiling(Math.max(min, limits[0])));
        int to = order.rowsBelow(high == Long.MAX_VALUE ? order.firstList() : order.ceiling(high + 1));
        Long edge = null;
        // Depths in rows: one that is known to hold too few hits, and the least that may hold enough.
        long shallow = 0;
        long deep = (long) to - from;
        long depth = Math.min(deep, 2L * wanted);
        while (deep - shallow >= (edge == null ? 1 : wanted) && deep >= wanted) {
            long key = order.key(order.codeAt((int) (greatest ? to - depth : from + depth - 1)));
            int count = countUpTo(key);
            if (count < 0) {
                break;
            }
            if (count < wanted) {
                shallow = depth;
            } else if (count <= (long) GROWTH * wanted || depth - shallow <= 1) {
                return key;
            } else {
                edge = key;
                deep = depth;
            }
            depth = edge == null ? Math.min(deep, GROWTH * depth) : (shallow + deep + 1) / 2;
        }
        return edge;
    }

    private int countUpTo(long key) throws IOException {
        Filter within = greatest ? Filter.range(axis, key, max) : Filter.range(axis, min, key);
        return segment.count(Filter.and(List.of(filter, within)), OfTables.FEW);
    }
}
