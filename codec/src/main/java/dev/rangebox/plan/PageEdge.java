package dev.rangebox.plan;

import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.selection.LiveTable;
import dev.rangebox.selection.Selection;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far into the order of a segment's tables a page of hits reaches. It gallops from the better end and then
 * bisects, so it counts O(lg d) times for an edge that is d rows deep.
 *
 * @param hits the segment's feeds for the filter, which it only narrows
 * @param greatest whether the best keys are the greatest
 * @param wanted how many hits a page has
 */
public record PageEdge(
        TableSegment segment, Criterion filter, List<Feed> hits, int axis, boolean greatest, int wanted, Meter meter) {
    /** How much deeper each try looks, and how many pages of hits are few enough to leave to a sort. */
    private static final int GROWTH = 4;

    /**
     * A key such that a page of live documents meet the filter and have a key from it to {@code max}, or from {@code
     * min} to it if the best keys are the least. It is near the best such key, and within both limits.
     *
     * @return null if the segment has too few such documents, or cannot find them quickly
     */
    public @Nullable Long find(long min, long max) throws IOException {
        Long best = null;
        for (LiveTable table : segment.tables == null ? List.<LiveTable>of() : segment.tables) {
            CodeColumn column = table.codes.orderAxis() == axis ? table.column(axis) : null;
            if (column != null && !column.hasTerms()) {
                Long edge = find(column, best != null && greatest ? best : min, best != null && !greatest ? best : max);
                best = edge == null ? best : edge;
            }
        }
        return best;
    }

    private @Nullable Long find(CodeColumn order, long min, long max) throws IOException {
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
            int count = greatest ? count(key, max) : count(min, key);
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

    /** The hits in a range of keys, or -1 if a plain query would count them much sooner. */
    private int count(long min, long max) throws IOException {
        Criterion range = Criterion.range(axis, min, max);
        Budget budget = Budget.unlimited(meter);
        List<Feed> within = new ArrayList<>();
        for (Feed feed : hits) {
            if (feed instanceof TableFeed table) {
                Selection fewer = table.selection().narrowed(range, budget);
                if (fewer.rows() > 0) {
                    within.add(new TableFeed(segment, fewer));
                }
            } else if (feed instanceof ValueFeed values) {
                within.add(new ValueFeed(segment, Criterion.and(List.of(filter, range)), values.beside()));
            }
        }
        SummaryPlan plan = SummaryPlan.counting(within, Feed.plainCountNanos(within) + 2 * OfPlans.SLIGHT_LOSS, budget);
        return plan == null ? -1 : (int) SummaryRun.of(plan, Crew.ALONE, meter).hits(within);
    }
}
