package dev.rangebox.aggregate;

import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds the rows between two checkpoints to their cells, a combination at a time. */
final class CheckpointReader {
    private static final int BATCH = CodeColumn.ZONE;

    private final TablePlan plan;
    private final Checkpoints checkpoints;
    private final List<DeletedRows> deleted;
    private final CellCounts counts;
    private final RowScanner.Scratch scratch;

    // The combinations that pass the filter, and their cells.
    private final int[] passing;
    private final long[] cells;
    private int size;

    /** For each lane of one of the checkpoints' axes, the number of each passing combination. */
    private final long[] @Nullable [] numbers;

    /** What is deleted of each combination: in each lane that the checkpoints sum, and last in rows. */
    private final long[][] gone;

    CheckpointReader(
            TablePlan plan,
            Checkpoints checkpoints,
            List<DeletedRows> deleted,
            CellCounts counts,
            RowScanner.Scratch scratch,
            Guard guard)
            throws IOException {
        this.plan = plan;
        this.checkpoints = checkpoints;
        this.deleted = deleted;
        this.counts = counts;
        this.scratch = scratch;
        int all = checkpoints.combinations();
        guard.proceed((long) all * (Integer.BYTES + 2 * Long.BYTES * (1L + plan.lanes.size())));
        gone = new long[plan.lanes.size() + 1][deleted.isEmpty() ? 0 : all];
        passing = new int[all];
        cells = new long[all];
        numbers = new long[plan.lanes.size()][];
        for (int index = 0; index < numbers.length; index++) {
            Lane lane = plan.lanes.get(index);
            if ((checkpoints.axes() >>> lane.columnIndex & 1) != 0 && plan.gives(checkpoints, lane)) {
                numbers[index] = new long[all];
            }
        }
        for (int start = 0; start < all; start += BATCH) {
            sift(start, Math.min(BATCH, all - start));
        }
    }

    private void sift(int start, int count) throws IOException {
        long[] found = scratch.cells;
        Arrays.fill(found, 0, count, 0);
        for (CodeClasses axis : plan.classes) {
            if (TablePlan.isRead(axis, false)) {
                checkpoints.readCodes(axis.axis, start, count, scratch.codes);
                axis.addDigits(scratch.codes, count, found);
            }
        }
        int first = size;
        int next = size;
        for (int i = 0; i < count; i++) {
            passing[next] = start + i;
            cells[next] = found[i];
            next += (int) (~found[i] >>> 63);
        }
        size = next;
        for (int index = 0; index < numbers.length; index++) {
            if (numbers[index] != null) {
                Lane lane = plan.lanes.get(index);
                checkpoints.readCodes(lane.columnIndex, start, count, scratch.codes);
                lane.numbers(scratch.codes, count, scratch.numbers);
                for (int i = first; i < size; i++) {
                    numbers[index][i] = scratch.numbers[passing[i] - start];
                }
            }
        }
    }

    private void countDeleted(int fromRow, int toRow) {
        for (long[] totals : gone) {
            Arrays.fill(totals, 0);
        }
        for (DeletedRows layer : deleted) {
            layer.addCounts(fromRow, toRow, gone[numbers.length]);
            for (int index = 0; index < numbers.length; index++) {
                Lane lane = plan.lanes.get(index);
                if (numbers[index] == null && !lane.isExtreme()) {
                    layer.addSums(lane.columnIndex, lane.role, fromRow, toRow, gone[index]);
                }
            }
        }
    }

    /** Adds the rows from one checkpoint to a later one, in the lanes that the checkpoints give. */
    void add(int first, int last) throws IOException {
        countDeleted(plan.rowAt(checkpoints, first), plan.rowAt(checkpoints, last));
        long[] goneRows = gone[numbers.length];
        int[] weights = scratch.codes;
        int[] places = scratch.places;
        for (int start = 0; start < size; start += BATCH) {
            int count = Math.min(BATCH, size - start);
            checkpoints.count(first, last, passing, start, count, weights);
            for (int i = 0; goneRows.length > 0 && i < count; i++) {
                weights[i] -= (int) goneRows[passing[start + i]];
            }
            counts.place(cells, start, count, places);
            int[] rows = counts.rows;
            for (int i = 0; i < count; i++) {
                rows[places[i]] += weights[i];
            }
            for (int index = 0; index < numbers.length; index++) {
                Lane lane = plan.lanes.get(index);
                long[] own = numbers[index];
                if (own != null) {
                    int most = lane.isExtreme() ? 1 : Integer.MAX_VALUE;
                    for (int i = 0; i < count; i++) {
                        scratch.numbers[i] = own[start + i] * Math.min(most, weights[i]);
                    }
                } else if (lane.isExtreme()) {
                    continue;
                } else {
                    checkpoints.sum(lane.columnIndex, lane.role, first, last, passing, start, count, scratch.numbers);
                    for (int i = 0; goneRows.length > 0 && i < count; i++) {
                        scratch.numbers[i] -= gone[index][passing[start + i]];
                    }
                }
                counts.add(index, lane.isExtreme(), places, scratch.numbers, count, 1);
            }
        }
    }
}
