package dev.rangebox.table;

import dev.rangebox.io.Output;
import dev.rangebox.table.CheckpointWriter.Alphabet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses and writes the {@link Checkpoints} of a mapped box's block within a budget of bytes: the sums alone, each axis,
 * the pairs of axes from the fewest codes up, and as many axes together as still have few combinations.
 */
final class CheckpointChooser {
    private static final int ROWS_FOR_WIDE = 32;
    private static final int MAX_BYTES_A_ROW = 3;

    /** Each takes two passes over the rows, so this bounds the time of a merge. */
    private static final int MAX_PAIRS = 12;

    private final CheckpointWriter writer;
    private final SortedMap<Integer, ColumnBuilder> columns;
    private final int rows;
    private final List<Long> headers = new ArrayList<>();
    private long budget;

    CheckpointChooser(Output out, SortedMap<Integer, ColumnBuilder> columns, int rows, long budget) throws IOException {
        this.columns = columns;
        this.rows = rows;
        this.budget = budget;
        writer = new CheckpointWriter(out, rows);
        for (Map.Entry<Integer, ColumnBuilder> metric :
                columns.tailMap(Row.FIRST_METRIC).entrySet()) {
            ColumnBuilder column = metric.getValue();
            writer.sum(
                    metric.getKey() - Row.FIRST_METRIC,
                    Addends.of(column, Objects.requireNonNull(column.kind())),
                    column::read);
        }
    }

    /** Writes them over the axes but the one that orders the rows, and returns their headers. */
    List<Long> write(int orderAxis) throws IOException {
        write(writer.noAxis());
        List<Integer> axes = columns.headMap(Row.FIRST_METRIC).keySet().stream()
                .filter(axis -> axis != orderAxis && column(axis).size() <= writer.mostUseful())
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
            Alphabet both = budget > 0 ? join(single(pair[0]), pair[1], writer.mostUseful()) : null;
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
        return Long.bitCount(wide.axes()) > 2 && write(wide) ? (int) wide.axes() : 0;
    }

    private ColumnBuilder column(int axis) {
        return Objects.requireNonNull(columns.get(axis));
    }

    private Alphabet single(int axis) {
        return Alphabet.of(axis, column(axis).size(), column(axis).codes());
    }

    private @Nullable Alphabet join(Alphabet known, int axis, int limit) throws IOException {
        return writer.join(known, axis, column(axis).size(), column(axis).codes(), limit);
    }

    private boolean write(Alphabet alphabet) throws IOException {
        long bytes = writer.bytes(alphabet);
        if (bytes > Math.min(budget, (long) MAX_BYTES_A_ROW * rows)) {
            return false;
        }
        budget -= bytes;
        return headers.add(writer.write(alphabet));
    }
}
