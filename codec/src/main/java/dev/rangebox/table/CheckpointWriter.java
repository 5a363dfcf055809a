package dev.rangebox.table;

import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses and writes the {@link Checkpoints} of a block within a budget of bytes: the sums alone, each axis, the pairs
 * of axes from the fewest codes up, and as many axes together as still have few combinations.
 */
final class CheckpointWriter {
    private static final int MIN_STEP = 256;
    private static final int MIN_ROWS_FOR_COMBINATION = 16;

    /** With more combinations than one in so many rows, a scan is as quick. */
    private static final int ROWS_FOR_USEFUL = 4;

    private static final int ROWS_FOR_WIDE = 32;
    private static final int MAX_BYTES_A_ROW = 3;

    /** Each takes two passes over the rows, so this bounds the time of a merge. */
    private static final int MAX_PAIRS = 12;

    private static final int MAX_DENSE = 1 << 20;

    /** The combination of each row, and for each axis the code of each combination. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Alphabet(int size, int[] ofRow, SortedMap<Integer, int[]> codes) {}

    /** The code of each row in a metric, and the addend of each code in one lane. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record SummedLane(int[] codes, long[] addends) {}

    private final Output out;
    private final SortedMap<Integer, ColumnBuilder> columns;
    private final int rows;
    private final List<SummedLane> summed = new ArrayList<>();
    private final List<Long> headers = new ArrayList<>();
    private int lanes;
    private long budget;

    CheckpointWriter(Output out, SortedMap<Integer, ColumnBuilder> columns, int rows, long budget) throws IOException {
        this.out = out;
        this.columns = columns;
        this.rows = rows;
        this.budget = budget;
        for (Map.Entry<Integer, ColumnBuilder> metric :
                columns.tailMap(Row.FIRST_METRIC).entrySet()) {
            ColumnBuilder column = metric.getValue();
            Addends addends = Addends.of(column, Objects.requireNonNull(column.kind()));
            for (int lane = 0; lane < Addends.LANES; lane++) {
                if (addends.has(lane)) {
                    long[] byCode = new long[column.size()];
                    for (int code = 0; code < byCode.length; code++) {
                        byCode[code] = addends.get(lane, code);
                    }
                    summed.add(new SummedLane(column.codes(), byCode));
                    lanes |= Checkpoints.laneBit(metric.getKey(), lane);
                }
            }
        }
    }

    /** Writes them over the axes but the one that orders the rows, and returns their headers. */
    List<Long> write(int orderAxis) throws IOException {
        write(new Alphabet(1, new int[rows], new TreeMap<>()));
        List<Integer> axes = columns.headMap(Row.FIRST_METRIC).keySet().stream()
                .filter(axis -> axis != orderAxis && column(axis).size() <= rows / ROWS_FOR_USEFUL)
                .sorted(Comparator.comparingInt(axis -> column(axis).size()))
                .toList();
        List<int[]> pairs = new ArrayList<>();
        for (int i = 0; i < axes.size(); i++) {
            write(single(axes.get(i)));
            for (int j = 0; j < i; j++) {
                pairs.add(new int[] {axes.get(j), axes.get(i)});
            }
        }
        int together = axes.size() > 2 ? writeWide(axes) : 0;
        pairs.removeIf(pair -> (together >>> pair[0] & together >>> pair[1] & 1) != 0 && pairs.size() > MAX_PAIRS);
        pairs.sort(Comparator.comparingLong(
                pair -> (long) column(pair[0]).size() * column(pair[1]).size()));
        for (int[] pair : pairs.subList(0, Math.min(pairs.size(), MAX_PAIRS))) {
            Alphabet both = budget > 0 ? join(single(pair[0]), pair[1], rows / ROWS_FOR_USEFUL) : null;
            if (both != null) {
                write(both);
            }
        }
        return headers;
    }

    /** Returns a bit for each axis that it took. */
    private int writeWide(List<Integer> axes) throws IOException {
        Alphabet wide = single(axes.getFirst());
        for (int axis : axes.subList(1, axes.size())) {
            Alphabet wider = join(wide, axis, rows / ROWS_FOR_WIDE);
            if (wider == null) {
                break;
            }
            wide = wider;
        }
        return wide.codes.size() > 2 && write(wide) ? axesOf(wide) : 0;
    }

    private ColumnBuilder column(int axis) {
        return Objects.requireNonNull(columns.get(axis));
    }

    private Alphabet single(int axis) {
        int size = column(axis).size();
        int[] codes = IntStream.range(0, size).toArray();
        return new Alphabet(size, column(axis).codes(), new TreeMap<>(Map.of(axis, codes)));
    }

    /** The combinations with one more axis, or null if there are more than {@code limit}. */
    private @Nullable Alphabet join(Alphabet known, int axis, int limit) throws IOException {
        out.checkAborted();
        int[] codes = column(axis).codes();
        long radix = column(axis).size();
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
        joined.put(axis, codes);
        for (Map.Entry<Integer, int[]> member : joined.entrySet()) {
            int[] ofRows = column(member.getKey()).codes();
            member.setValue(firstRows.stream().map(row -> ofRows[row]).toArray());
        }
        return new Alphabet(firstRows.size(), ofRow, joined);
    }

    private static int axesOf(Alphabet alphabet) {
        return alphabet.codes.keySet().stream().mapToInt(axis -> 1 << axis).sum();
    }

    private boolean write(Alphabet alphabet) throws IOException {
        int size = alphabet.size;
        int entryBytes = Checkpoints.entryBytes(lanes);
        int step =
                (int) Math.min(rows, Math.max(MIN_STEP, (long) size * Math.max(MIN_ROWS_FOR_COMBINATION, entryBytes)));
        long bytes = (long) size
                * ((long) Math.ceilDiv(rows, step) * entryBytes + (long) Short.BYTES * alphabet.codes.size());
        if (rows < MIN_STEP || bytes > Math.min(budget, (long) MAX_BYTES_A_ROW * rows)) {
            return false;
        }
        budget -= bytes;
        long[] header = new long[Checkpoints.FIELDS + alphabet.codes.size()];
        header[Checkpoints.AXES] = axesOf(alphabet);
        header[Checkpoints.COMBINATIONS] = size;
        header[Checkpoints.STEP] = step;
        header[Checkpoints.LANES] = lanes;
        header[Checkpoints.DATA] = out.startArray(bytes);
        writeRunningSums(alphabet.ofRow, size, step);
        int field = Checkpoints.FIELDS;
        for (int[] codes : alphabet.codes.values()) {
            header[field++] = CodeArray.write(out, codes, size);
        }
        return headers.add(out.header(header));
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
                int[] codes = summed.get(lane).codes;
                long[] addends = summed.get(lane).addends;
                for (int row = start; row < end; row++) {
                    sums[lane][ofRow[row]] += addends[codes[row]];
                }
                for (long sum : sums[lane]) {
                    out.putLong(sum);
                }
            }
        }
    }
}
