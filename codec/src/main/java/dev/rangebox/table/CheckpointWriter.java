package dev.rangebox.table;

import dev.rangebox.codes.CodeArray;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.jspecify.annotations.Nullable;

/** Writes {@link Checkpoints} of one block, all with the same sums. */
public final class CheckpointWriter {
    private static final int MIN_STEP = 256;
    private static final int MIN_ROWS_FOR_COMBINATION = 16;

    /** With more combinations than one in so many rows, a scan is as quick. */
    private static final int ROWS_FOR_USEFUL = 4;

    private static final int MAX_DENSE = 1 << 20;

    /** The combination of each row, and for each axis the code of each combination. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Alphabet(int size, int[] ofRow, SortedMap<Integer, int[]> codes) {
        /** One axis, each of whose codes is a combination. */
        static Alphabet of(int axis, int size, int[] ofRow) {
            return new Alphabet(
                    size,
                    ofRow,
                    new TreeMap<>(Map.of(axis, IntStream.range(0, size).toArray())));
        }

        long axes() {
            return codes.keySet().stream().mapToLong(axis -> 1L << axis).sum();
        }
    }

    /** Copies the codes that a run of rows have in a column. */
    public interface RowCodes {
        void read(int from, int count, int[] codes) throws IOException;
    }

    private record SummedLane(RowCodes codes, Addends addends, int lane) {}

    private final Output out;
    private final int rows;
    private final List<SummedLane> summed = new ArrayList<>();
    private final int[] batch = new int[CodeColumn.ZONE];
    private final long[] numbers = new long[CodeColumn.ZONE];
    private long lanes;

    public CheckpointWriter(Output out, int rows) {
        this.out = out;
        this.rows = rows;
    }

    /** Has them sum a column. Sums are numbered from zero, and come in that order. */
    public void sum(int number, Addends addends, RowCodes codes) {
        for (int lane = 0; lane < Addends.LANES; lane++) {
            if (addends.has(lane)) {
                summed.add(new SummedLane(codes, addends, lane));
                lanes |= Checkpoints.laneBit(number, lane);
            }
        }
    }

    /** The most combinations that are worth having. */
    public int mostUseful() {
        return rows / ROWS_FOR_USEFUL;
    }

    /** The one combination of no axes. */
    public Alphabet noAxis() {
        return new Alphabet(1, new int[rows], new TreeMap<>());
    }

    /**
     * The combinations with one more axis, which has {@code radix} codes, or null if there are more than {@code limit}.
     */
    public @Nullable Alphabet join(Alphabet known, int axis, long radix, int[] codes, int limit) throws IOException {
        out.checkAborted();
        // Both hold a combination's number plus one.
        int[] dense = known.size * radix <= MAX_DENSE ? new int[(int) (known.size * radix)] : null;
        LongIntHashMap sparse = new LongIntHashMap();
        IntArrayList firstRows = new IntArrayList();
        int[] ofRow = new int[rows];
        for (int row = 0; row < rows; row++) {
            long both = known.ofRow[row] * radix + codes[row];
            int id = dense != null ? dense[(int) both] : sparse.getOrDefault(both, 0);
            if (id == 0) {
                if (firstRows.size() >= limit) {
                    return null;
                }
                firstRows.add(row);
                id = firstRows.size();
                if (dense != null) {
                    dense[(int) both] = id;
                } else {
                    sparse.put(both, id);
                }
            }
            ofRow[row] = id - 1;
        }
        SortedMap<Integer, int[]> joined = new TreeMap<>(known.codes);
        joined.replaceAll((member, ofKnown) ->
                firstRows.stream().map(row -> ofKnown[known.ofRow[row]]).toArray());
        joined.put(axis, firstRows.stream().map(row -> codes[row]).toArray());
        return new Alphabet(firstRows.size(), ofRow, joined);
    }

    private int step(int combinations) {
        int rowsForEach = Math.max(MIN_ROWS_FOR_COMBINATION, Checkpoints.entryBytes(lanes));
        return (int) Math.min(rows, Math.max(MIN_STEP, (long) combinations * rowsForEach));
    }

    /** About the bytes that {@link #write} takes, or more than any budget if the rows are too few for a checkpoint. */
    public long bytes(Alphabet alphabet) {
        long forEach = (long) Math.ceilDiv(rows, step(alphabet.size)) * Checkpoints.entryBytes(lanes)
                + (long) Short.BYTES * alphabet.codes.size();
        return rows < MIN_STEP ? Long.MAX_VALUE : alphabet.size * forEach;
    }

    /** Writes the checkpoints over an alphabet, and returns their header. */
    public long write(Alphabet alphabet) throws IOException {
        int size = alphabet.size;
        int step = step(size);
        long[] header = new long[Checkpoints.FIELDS + alphabet.codes.size()];
        header[Checkpoints.AXES] = alphabet.axes();
        header[Checkpoints.COMBINATIONS] = size;
        header[Checkpoints.STEP] = step;
        header[Checkpoints.LANES] = lanes;
        header[Checkpoints.DATA] = out.startArray(bytes(alphabet));
        writeRunningSums(alphabet.ofRow, size, step);
        int field = Checkpoints.FIELDS;
        for (int[] codes : alphabet.codes.values()) {
            header[field++] = CodeArray.write(out, codes, size);
        }
        return out.header(header);
    }

    private void writeRunningSums(int[] ofRow, int size, int step) throws IOException {
        int[] counts = new int[size];
        long[][] sums = new long[summed.size()][size];
        for (int start = 0; start < rows; start += step) {
            int end = Math.min(rows, start + step);
            for (int row = start; row < end; row++) {
                counts[ofRow[row]]++;
            }
            for (int count : counts) {
                out.putInt(count);
            }
            for (int lane = 0; lane < sums.length; lane++) {
                add(summed.get(lane), ofRow, start, end, sums[lane]);
                for (long sum : sums[lane]) {
                    out.putLong(sum);
                }
            }
        }
    }

    private void add(SummedLane lane, int[] ofRow, int from, int to, long[] sums) throws IOException {
        for (int start = from; start < to; start += batch.length) {
            int count = Math.min(batch.length, to - start);
            lane.codes.read(start, count, batch);
            lane.addends.get(lane.lane, batch, count, numbers);
            for (int i = 0; i < count; i++) {
                sums[ofRow[start + i]] += numbers[i];
            }
        }
    }
}
