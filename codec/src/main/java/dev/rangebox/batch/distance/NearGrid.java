package dev.rangebox.batch.distance;

import dev.rangebox.batch.dominance.OfflineDominance;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import java.util.Arrays;

/**
 * Decides which queries have another input point within a distance r, by the reduction before Corollary 4.7.
 *
 * <p>The inputs fall into cells at most r wide, and each query goes to the cells that its cube reaches, at most
 * three on each axis. Inside a cell a cube is bounded at only one end of each axis, so what is left is dominance emptiness, on
 * problems of total size O(n).
 *
 * <p>The paper hashes into a regular grid. Here each axis in turn is radix sorted and cut greedily, which involves no
 * division that could round, and never visits an empty cell.
 */
final class NearGrid {
    private final CallContext context;
    private final PointSet points;
    private final OfflineDominance dominance;
    private final boolean[] found;
    private long[] limits = {};

    NearGrid(CallContext context, PointSet points) {
        this.context = context;
        this.points = points;
        this.dominance = new OfflineDominance(context);
        this.found = new boolean[points.size()];
    }

    /** Whether two rows are within the limits on every axis. */
    static boolean within(PointSet points, int a, int b, long[] limits) {
        for (int axis = 0; axis < limits.length; axis++) {
            KeyColumn column = points.column(axis);
            if (!within(column, column.key(a), column.key(b), limits[axis])) {
                return false;
            }
        }
        return true;
    }

    static boolean within(KeyColumn column, long a, long b, long limit) {
        return Long.compareUnsigned(column.gap(a, b), limit) <= 0;
    }

    /**
     * The queries, in their order, that are within {@link Distance#limits} of an input other than themselves. Both lists must be in the order of the first axis.
     */
    int[] near(int[] queries, int[] inputs, long[] limits) {
        this.limits = limits;
        search(queries, inputs.clone(), 0, inputs.length, 0);
        int[] near = Subsets.select(queries, found, true);
        for (int row : near) {
            found[row] = false;
        }
        return near;
    }

    private void search(int[] queries, int[] inputs, int from, int to, int axis) {
        if (axis > 0 && Math.min(queries.length, to - from) <= context.tuning.direct()) {
            compare(queries, inputs, from, to);
        } else if (axis == points.dimensions()) {
            searchCell(queries, inputs, from, to);
        } else {
            cut(queries, inputs, from, to, axis);
        }
    }

    private void compare(int[] queries, int[] inputs, int from, int to) {
        for (int query : queries) {
            for (int i = from; i < to && !found[query]; i++) {
                found[query] = within(points, query, inputs[i], limits) && query != inputs[i];
            }
            context.step(to - from);
        }
    }

    private void cut(int[] queries, int[] inputs, int from, int to, int axis) {
        KeyColumn column = points.column(axis);
        long limit = limits[axis];
        if (axis > 0) {
            context.sorter.sortRows(points.columns(), axis, queries, 0, queries.length);
            context.sorter.sortRows(points.columns(), axis, inputs, from, to);
        }
        int first = 0;
        int last = 0;
        int start = from;
        while (start < to && first < queries.length) {
            long low = column.key(inputs[start]);
            int end = start + 1;
            while (end < to && within(column, low, column.key(inputs[end]), limit)) {
                end++;
            }
            long high = column.key(inputs[end - 1]);
            while (first < queries.length && beyond(column, column.key(queries[first]), low, limit)) {
                first++;
            }
            while (last < queries.length && !beyond(column, high, column.key(queries[last]), limit)) {
                last++;
            }
            if (first < last) {
                search(stillOpen(queries, first, last), inputs, start, end, axis + 1);
            }
            start = end;
        }
    }

    private static boolean beyond(KeyColumn column, long low, long high, long limit) {
        return low < high && !within(column, low, high, limit);
    }

    private int[] stillOpen(int[] queries, int from, int to) {
        int[] open = new int[to - from];
        int count = 0;
        for (int i = from; i < to; i++) {
            open[count] = queries[i];
            count += found[queries[i]] ? 0 : 1;
        }
        context.step(to - from);
        return Subsets.trim(open, count);
    }

    /** Groups the queries by the corner of the cell that their cubes hold. The cell has at least two inputs. */
    private void searchCell(int[] queries, int[] inputs, int from, int to) {
        int dimensions = points.dimensions();
        long[] low = new long[dimensions];
        long[] high = new long[dimensions];
        // The low bits tell on which axes the query is above the cell; the next bit, that it is outside on any.
        int outside = 1 << dimensions;
        int[] corners = new int[queries.length];
        for (int axis = 0; axis < dimensions; axis++) {
            KeyColumn column = points.column(axis);
            var keys = Arrays.stream(inputs, from, to).mapToLong(column::key).summaryStatistics();
            low[axis] = keys.getMin();
            high[axis] = keys.getMax();
            for (int i = 0; i < queries.length; i++) {
                long key = column.key(queries[i]);
                corners[i] |= key > high[axis] ? outside | 1 << axis : key < low[axis] ? outside : 0;
            }
            context.step(to - from + queries.length);
        }
        int[][] groups = new int[2 * outside][];
        int[] sizes = new int[2 * outside];
        for (int corner : corners) {
            sizes[corner]++;
        }
        for (int i = 0; i < queries.length; i++) {
            int corner = corners[i];
            if (corner == 0) {
                found[queries[i]] = true;
            } else {
                if (groups[corner] == null) {
                    groups[corner] = new int[sizes[corner]];
                }
                groups[corner][--sizes[corner]] = queries[i];
            }
        }
        for (int corner = outside; corner < groups.length; corner++) {
            if (groups[corner] != null) {
                searchCorner(groups[corner], inputs, from, to, corner, low, high);
            }
        }
    }

    private void searchCorner(int[] queries, int[] inputs, int from, int to, int corner, long[] low, long[] high) {
        if (queries.length <= context.tuning.direct()) {
            compare(queries, inputs, from, to);
            return;
        }
        int size = to - from;
        KeyColumn[] columns = new KeyColumn[points.dimensions()];
        for (int axis = 0; axis < columns.length; axis++) {
            KeyColumn column = points.column(axis);
            boolean above = (corner >>> axis & 1) != 0;
            long[] keys = new long[size + queries.length];
            for (int i = 0; i < size; i++) {
                keys[i] = column.key(inputs[from + i]);
            }
            for (int i = 0; i < queries.length; i++) {
                keys[size + i] = reach(column, column.key(queries[i]), above ? low[axis] : high[axis], limits[axis]);
                context.step(1);
            }
            columns[axis] = above ? KeyColumn.ofLongs(keys).reversed() : KeyColumn.ofLongs(keys);
        }
        PointSet cell = PointSet.of(size + queries.length, columns);
        for (int hit : dominance.dominating(cell, Subsets.of(cell.size(), i -> i < size, i -> i >= size))) {
            found[queries[hit - size]] = true;
        }
    }

    /** The last key within the limit on the way from one key to another. Doubles bisect, since a sum would round. */
    private static long reach(KeyColumn column, long from, long toward, long limit) {
        if (within(column, from, toward, limit)) {
            return toward;
        }
        boolean up = from < toward;
        if (column.isInteger()) {
            return up ? from + limit : from - limit;
        }
        long inside = from;
        for (long step = Long.highestOneBit(up ? toward - from : from - toward); step != 0; step >>>= 1) {
            long next = up ? inside + step : inside - step;
            if (Long.compareUnsigned(step, up ? toward - inside : inside - toward) < 0
                    && within(column, from, next, limit)) {
                inside = next;
            }
        }
        return inside;
    }
}
