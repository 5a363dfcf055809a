package dev.rangebox.table;

import dev.rangebox.rank.Costs;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.util.RamUsageEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Some deleted rows of one table, with the combination that each has in one of its {@link Checkpoints}, and running
 * counts and sums of their own. So they can be subtracted from a range in O(c) probes for c combinations, however many
 * they are. Threads share it.
 */
public final class DeletedRows {
    private static final int ROWS_FOR_COMBINATION = 8;
    private static final int MIN_STEP = 64;

    // The heap of a build: for each row or combination, and for each lane of a row.
    private static final int BUILD_BYTES = 64;
    private static final int LANE_BYTES = 16;

    private final int[] rows;
    private final int[] combinationOf;
    private final int step;

    private final Checkpoints.Numbering numbering;

    /** For each lane that the checkpoints sum, by its bit, the addend of each row. */
    private final Map<Long, long[]> addends;

    /** The totals of each combination before every {@link #step}-th row: of each lane by its bit, and of the rows. */
    private final Map<Long, long[][]> running;

    /** Takes some sorted rows of a table that has every column of the checkpoints. It keeps neither of those. */
    public DeletedRows(CodeTable table, Checkpoints checkpoints, int[] rows) throws IOException {
        this.rows = rows;
        numbering = checkpoints.numbering();
        addends = new HashMap<>();
        running = new HashMap<>();
        combinationOf = combinations(table, checkpoints);
        step = Math.max(MIN_STEP, ROWS_FOR_COMBINATION * checkpoints.combinations());
        running.put(0L, runningTotals(null, checkpoints.combinations()));
        int[] codes = new int[rows.length];
        for (int column = 0; column < CodeTable.MAX_COLUMNS; column++) {
            for (int lane = 0; lane < Addends.LANES; lane++) {
                if (checkpoints.sums(column, lane)) {
                    CodeColumn metric = Objects.requireNonNull(table.column(column));
                    metric.gather(rows, rows.length, codes);
                    long[] ofRows = new long[rows.length];
                    Addends.of(metric, Objects.requireNonNull(table.summedAs(column)))
                            .get(lane, codes, rows.length, ofRows);
                    addends.put(numbering.laneBit(column, lane), ofRows);
                    running.put(numbering.laneBit(column, lane), runningTotals(ofRows, checkpoints.combinations()));
                }
            }
        }
    }

    private DeletedRows(DeletedRows same, Checkpoints.Numbering numbering) {
        this.numbering = numbering;
        rows = same.rows;
        combinationOf = same.combinationOf;
        step = same.step;
        addends = same.addends;
        running = same.running;
    }

    /** A view for the same checkpoints, as a search with other numbers for their columns has opened them. */
    public DeletedRows under(Checkpoints checkpoints) {
        return new DeletedRows(this, checkpoints.numbering());
    }

    /** At least the heap that taking so many rows needs at its peak. */
    public static long peakBytes(Checkpoints counts, int rows) {
        return (long) BUILD_BYTES * counts.combinations() * Math.max(1, Long.bitCount(counts.axes()))
                + (long) rows * (BUILD_BYTES + LANE_BYTES * Long.bitCount(counts.lanes()));
    }

    /** A rough time to take so many rows, in nanoseconds. */
    public static double nanos(Checkpoints counts, int rows) {
        return Costs.OfTables.DELETED_ROW * ((double) rows + counts.combinations());
    }

    /** The heap that it holds. */
    public long bytes() {
        long bytes = BUILD_BYTES + (2L * Integer.BYTES + (long) Long.BYTES * addends.size()) * rows.length;
        for (long[][] totals : running.values()) {
            bytes += Arrays.stream(totals).mapToLong(RamUsageEstimator::sizeOf).sum();
        }
        return bytes;
    }

    /** Axis by axis, names each row and each combination by the first combination that agrees with it so far. */
    private int[] combinations(CodeTable table, Checkpoints checkpoints) throws IOException {
        int[] ofRows = new int[rows.length];
        int[] ofCombinations = new int[checkpoints.combinations()];
        int[] codes = new int[Math.max(rows.length, ofCombinations.length)];
        for (long rest = checkpoints.axes(); rest != 0; rest &= rest - 1) {
            int axis = Long.numberOfTrailingZeros(rest);
            LongIntHashMap names = new LongIntHashMap(ofCombinations.length);
            checkpoints.readCodes(axis, 0, ofCombinations.length, codes);
            for (int i = 0; i < ofCombinations.length; i++) {
                long key = (long) ofCombinations[i] << Integer.SIZE | codes[i];
                names.putIfAbsent(key, i);
                ofCombinations[i] = names.get(key);
            }
            Objects.requireNonNull(table.column(axis)).gather(rows, rows.length, codes);
            Arrays.setAll(ofRows, i -> names.get((long) ofRows[i] << Integer.SIZE | codes[i]));
        }
        return ofRows;
    }

    private long[][] runningTotals(long @Nullable [] ofRows, int combinations) {
        long[][] totals = new long[rows.length / step][];
        for (int index = 0; index < totals.length; index++) {
            totals[index] = index == 0 ? new long[combinations] : totals[index - 1].clone();
            add(ofRows, index * step, (index + 1) * step, totals[index]);
        }
        return totals;
    }

    private void add(long @Nullable [] ofRows, int from, int to, long[] totals) {
        for (int i = from; i < to; i++) {
            totals[combinationOf[i]] += ofRows == null ? 1 : ofRows[i];
        }
    }

    private int ceiling(int row) {
        int found = Arrays.binarySearch(rows, row);
        return found >= 0 ? found : -found - 1;
    }

    /** Adds the number of its rows in a range to each combination's total. */
    public void addCounts(int fromRow, int toRow, long[] totals) {
        addLane(0, fromRow, toRow, totals);
    }

    /** The same for a lane that the checkpoints sum. */
    public void addSums(int column, int lane, int fromRow, int toRow, long[] totals) {
        addLane(numbering.laneBit(column, lane), fromRow, toRow, totals);
    }

    private void addLane(long bit, int fromRow, int toRow, long[] totals) {
        long[] ofRows = addends.get(bit);
        int from = ceiling(fromRow);
        int to = ceiling(toRow);
        int first = Math.ceilDiv(from, step);
        int last = to / step;
        if (first >= last) {
            add(ofRows, from, to, totals);
            return;
        }
        long[][] before = Objects.requireNonNull(running.get(bit));
        for (int i = 0; i < totals.length; i++) {
            totals[i] += before[last - 1][i] - (first == 0 ? 0 : before[first - 1][i]);
        }
        add(ofRows, from, first * step, totals);
        add(ofRows, last * step, to, totals);
    }

    /** Clears the bit of each of its rows in so many masks, whose first bit is row {@code start}. */
    public void clear(int start, long[] masks, int words) {
        for (int i = ceiling(start); i < rows.length && rows[i] - start < words * Long.SIZE; i++) {
            masks[(rows[i] - start) >>> 6] &= ~(1L << (rows[i] - start));
        }
    }
}
