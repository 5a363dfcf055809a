package dev.rangebox.offline;

import dev.rangebox.batch.Task;
import java.util.Arrays;

/**
 * The skyline of a stream of documents, in memory proportional to the largest skyline of any prefix of the stream.
 *
 * <p>The buffer holds the skyline so far and a batch of candidates, and drops the beaten rows whenever the batch is
 * full. A batch is at least as large as the skyline, so all of them together cost a constant times one run over all the
 * documents. Most documents never enter a batch, because the {@link StreamFilter} drops them.
 *
 * <p>Until {@link #finish}, the keys of {@code max} fields are inverted, so that less is better on every axis.
 */
public final class SkylineBuffer extends RowBuffer {
    /** Batches start small, since there may be many buckets, and grow with the rows that a bucket has taken. */
    private static final int MIN_BATCH = 128;

    private static final int MAX_BATCH = 1 << 15;

    /** Of equal documents at least this many are kept, so that ids decide which are listed. The rest are counted. */
    public static final int MIN_TIES_KEPT = 1000;

    private final OfflineSpec spec;
    private final long[] oriented;
    private final StreamFilter filter;
    private long taken;
    private int limit = MIN_BATCH;
    private boolean finished;

    public SkylineBuffer(OfflineSpec spec, WorkBudget budget) {
        super(spec.axes(), budget);
        this.spec = spec;
        oriented = new long[spec.axes()];
        filter = new StreamFilter(spec.axes(), budget);
    }

    @Override
    public void add(long[] point, int doc, int mark) {
        int firstMax = spec.firstMax();
        for (int axis = 0; axis < oriented.length; axis++) {
            oriented[axis] = axis < firstMax ? point[axis] : ~point[axis];
        }
        if (filter.drops(oriented)) {
            return;
        }
        super.add(oriented, doc, 1);
        taken++;
        if (size >= limit) {
            int[] unbeaten = unbeaten();
            filter.choose(keys, size, unbeaten);
            retain(unbeaten);
            long batch = Math.max(size, Math.clamp(taken / 8, MIN_BATCH, MAX_BATCH));
            limit = (int) Math.min(size + batch, Integer.MAX_VALUE);
        }
    }

    @Override
    public void finish() {
        if (finished) {
            return;
        }
        finished = true;
        retain(unbeaten());
        super.finish();
        for (int axis = spec.firstMax(); axis < keys.length; axis++) {
            long[] column = keys[axis];
            Arrays.setAll(column, row -> ~column[row]);
        }
    }

    private int[] unbeaten() {
        try (WorkBudget.Loan working = budget.borrow(Task.MAXIMA, size, keys.length)) {
            return budget.batch().minima(MergedRows.points(keys, size, 0, keys.length, axis -> false));
        }
    }

    /** Keeps the given rows, which ascend. If the search stops on the way, the buffer is left as it was. */
    private void retain(int[] rows) {
        countSurplusTies(rows);
        size = 0;
        for (int row : rows) {
            if (marks[row] > 0) {
                for (long[] column : keys) {
                    column[size] = column[row];
                }
                docs[size] = docs[row];
                marks[size++] = marks[row];
            }
        }
    }

    /** Moves the weight of the documents that can never be listed to an equal one that stays. */
    private void countSurplusTies(int[] rows) {
        int kept = spec.size() == 0 ? 1 : Math.max(spec.size(), MIN_TIES_KEPT);
        if (rows.length <= kept) {
            return;
        }
        try (WorkBudget.Loan working = budget.borrow((long) rows.length * Integer.BYTES)) {
            int[] sorted = rows.clone();
            RowNumbers.sort(sorted, 0, sorted.length, this::compareThenByRow, budget);
            int start = 0;
            for (int i = 1; i < sorted.length; i++) {
                if (compare(sorted[start], sorted[i]) != 0) {
                    start = i;
                } else if (i - start >= kept) {
                    marks[sorted[start]] += marks[sorted[i]];
                    marks[sorted[i]] = 0;
                }
            }
        }
    }

    private int compareThenByRow(int a, int b) {
        int order = compare(a, b);
        return order != 0 ? order : Integer.compare(a, b);
    }

    private int compare(int a, int b) {
        for (long[] column : keys) {
            if (column[a] != column[b]) {
                return Long.compare(column[a], column[b]);
            }
        }
        return 0;
    }
}
