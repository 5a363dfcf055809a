package dev.rangebox.cells;

import dev.rangebox.selection.RowTest;
import dev.rangebox.selection.Selection;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.internal.hppc.IntObjectHashMap;

/** Adds the rows between two checkpoints to their cells, a combination at a time. */
final class CheckpointReader {
    private final Selection selection;
    private final Checkpoints checkpoints;
    private final List<DeletedRows> deleted;
    private final CellCounts counts;
    private final List<Tally> tallies;

    // The combinations that pass the filter, their cells, and their codes in the columns that the tallies read.
    private final int[] passing;
    private final long[] cells;
    private final IntObjectHashMap<int[]> codes = new IntObjectHashMap<>();
    private int size;

    /** What is deleted of each combination: for each tally that the checkpoints sum, and last in rows. */
    private final long[][] gone;

    /**
     * Sifts the combinations.
     *
     * @param tallies each is on axes of the checkpoints, or is a sum that they keep
     * @param read the columns of the tallies
     */
    CheckpointReader(
            Selection selection,
            Checkpoints checkpoints,
            List<DeletedRows> deleted,
            CellCounts counts,
            List<Tally> tallies,
            long read,
            Meter meter)
            throws IOException {
        this.selection = selection;
        this.checkpoints = checkpoints;
        this.deleted = deleted;
        this.counts = counts;
        this.tallies = tallies;
        int all = checkpoints.combinations();
        meter.proceed(bytes(checkpoints, tallies.size()));
        gone = new long[tallies.size() + 1][deleted.isEmpty() ? 0 : all];
        passing = new int[all];
        cells = new long[all];
        for (long rest = read & checkpoints.axes(); rest != 0; rest &= rest - 1) {
            codes.put(Long.numberOfTrailingZeros(rest), new int[all]);
        }
        for (int start = 0; start < all; start += Strip.SIZE) {
            sift(start, Math.min(Strip.SIZE, all - start), read & checkpoints.axes(), meter);
        }
    }

    static long bytes(Checkpoints checkpoints, int tallies) {
        return (long) checkpoints.combinations() * (Integer.BYTES + Long.BYTES) * (2L + tallies);
    }

    static int rowAt(Checkpoints checkpoints, int checkpoint, int rows) {
        return (int) Math.min(rows, (long) checkpoint * checkpoints.step());
    }

    private void sift(int start, int count, long read, Meter meter) throws IOException {
        Strip strip = Strip.ofThread();
        strip.startRun(start, count, checkpoints);
        for (RowTest test : selection.tests) {
            test.retain(strip, strip.masks, meter);
        }
        counts.findCells(strip);
        int first = size;
        for (int word = 0; word < strip.words; word++) {
            for (long bits = strip.masks[word]; bits != 0; bits &= bits - 1) {
                int entry = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                passing[size] = start + entry;
                cells[size++] = strip.cells[entry];
            }
        }
        for (long rest = read; rest != 0; rest &= rest - 1) {
            int column = Long.numberOfTrailingZeros(rest);
            int[] all = strip.codes(column, Objects.requireNonNull(selection.table.column(column)));
            int[] kept = codes.get(column);
            for (int i = first; i < size; i++) {
                kept[i] = all[passing[i] - start];
            }
        }
    }

    /** How many combinations pass the filter. */
    int size() {
        return size;
    }

    private boolean isSummed(Tally tally) {
        return (checkpoints.axes() >>> tally.column & 1) == 0;
    }

    private void countDeleted(int fromRow, int toRow) {
        for (long[] totals : gone) {
            Arrays.fill(totals, 0);
        }
        for (DeletedRows layer : deleted) {
            layer.addCounts(fromRow, toRow, gone[tallies.size()]);
            for (int index = 0; index < tallies.size(); index++) {
                if (tallies.get(index) instanceof WholeSum sum && isSummed(sum)) {
                    layer.addSums(sum.column, sum.part, fromRow, toRow, gone[index]);
                }
            }
        }
    }

    /** Adds the rows from one checkpoint to a later one. */
    void add(int first, int last) throws IOException {
        int rows = selection.table.rows();
        countDeleted(rowAt(checkpoints, first, rows), rowAt(checkpoints, last, rows));
        long[] goneRows = gone[tallies.size()];
        Strip strip = Strip.ofThread();
        for (int start = 0; start < size; start += Strip.SIZE) {
            int count = Math.min(Strip.SIZE, size - start);
            strip.startHeld(start, count, codes);
            int[] weights = strip.weights;
            checkpoints.count(first, last, passing, start, count, weights);
            for (int i = 0; goneRows.length > 0 && i < count; i++) {
                weights[i] -= (int) goneRows[passing[start + i]];
            }
            counts.place(cells, start, count, strip.places);
            int[] target = counts.rows;
            for (int i = 0; i < count; i++) {
                target[strip.places[i]] += weights[i];
            }
            for (int index = 0; index < tallies.size(); index++) {
                if (tallies.get(index) instanceof WholeSum sum && isSummed(sum)) {
                    checkpoints.sum(sum.column, sum.part, first, last, passing, start, count, strip.numbers);
                    for (int i = 0; goneRows.length > 0 && i < count; i++) {
                        strip.numbers[i] -= gone[index][passing[start + i]];
                    }
                    sum.addNumbers(strip, 1);
                } else {
                    tallies.get(index).add(strip, 1);
                }
            }
        }
    }
}
