package dev.rangebox.table;

import dev.rangebox.deletions.DeletionKind;
import dev.rangebox.rank.Costs;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReader;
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

    /** For each lane that the checkpoints sum, by its bit, the addend of each row. */
    private final Map<Integer, long[]> addends = new HashMap<>();

    /** The totals of each combination before every {@link #step}-th row: of each lane by its bit, and of the rows. */
    private final Map<Integer, long[][]> running = new HashMap<>();

    /** The structure for one of the checkpoints of one of a segment's tables. */
    public record Kind(int table, int checkpoints) implements DeletionKind<DeletedRows> {
        @Override
        public Builder<DeletedRows> builder(LeafReader reader, String field) throws IOException {
            StoredTable stored = ((TableValues) reader.getBinaryDocValues(field)).table(table);
            Checkpoints counts = stored.checkpoints().get(checkpoints);
            return new Builder<>() {
                @Override
                public long peakBytes(int documents) {
                    return (long) BUILD_BYTES * counts.combinations() * Math.max(1, Integer.bitCount(counts.axes()))
                            + (long) documents * (BUILD_BYTES + LANE_BYTES * Integer.bitCount(counts.lanes()));
                }

                @Override
                public double nanos(int documents) {
                    return Costs.OfTables.DELETED_ROW * ((double) documents + counts.combinations());
                }

                @Override
                public DeletedRows build(int[] documents) throws IOException {
                    return new DeletedRows(stored, counts, documents);
                }
            };
        }

        @Override
        public long bytes(DeletedRows deleted) {
            long bytes = BUILD_BYTES + 2L * Integer.BYTES * deleted.rows.length;
            bytes += (long) Long.BYTES * deleted.addends.size() * deleted.rows.length;
            for (long[][] totals : deleted.running.values()) {
                bytes += Arrays.stream(totals)
                        .mapToLong(RamUsageEstimator::sizeOf)
                        .sum();
            }
            return bytes;
        }
    }

    private DeletedRows(StoredTable table, Checkpoints checkpoints, int[] documents) throws IOException {
        rows = IntStream.of(documents).filter(table::holds).toArray();
        for (int i = 0; i < rows.length; i++) {
            rows[i] = table.rowOf(rows[i]);
        }
        Arrays.sort(rows);
        combinationOf = combinations(table, checkpoints);
        step = Math.max(MIN_STEP, ROWS_FOR_COMBINATION * checkpoints.combinations());
        running.put(0, runningTotals(null, checkpoints.combinations()));
        int[] codes = new int[rows.length];
        for (int column = Row.FIRST_METRIC; column < Row.COLUMNS; column++) {
            for (int lane = 0; lane < Addends.LANES; lane++) {
                if (checkpoints.sums(column, lane)) {
                    StoredColumn metric = Objects.requireNonNull(table.column(column));
                    Addends parts = Addends.of(metric, Objects.requireNonNull(metric.kind()));
                    metric.gather(rows, rows.length, codes);
                    long[] ofRows = new long[rows.length];
                    for (int i = 0; i < rows.length; i++) {
                        ofRows[i] = parts.get(lane, codes[i]);
                    }
                    addends.put(Checkpoints.laneBit(column, lane), ofRows);
                    running.put(Checkpoints.laneBit(column, lane), runningTotals(ofRows, checkpoints.combinations()));
                }
            }
        }
    }

    /** Axis by axis, names each row and each combination by the first combination that agrees with it so far. */
    private int[] combinations(StoredTable table, Checkpoints checkpoints) throws IOException {
        int[] ofRows = new int[rows.length];
        int[] ofCombinations = new int[checkpoints.combinations()];
        int[] codes = new int[Math.max(rows.length, ofCombinations.length)];
        for (int rest = checkpoints.axes(); rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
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
        addLane(Checkpoints.laneBit(column, lane), fromRow, toRow, totals);
    }

    private void addLane(int bit, int fromRow, int toRow, long[] totals) {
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
