package dev.rangebox.aggregate;

import dev.rangebox.summary.Metric;
import dev.rangebox.table.Row;
import org.jspecify.annotations.Nullable;

/**
 * What to work out over the values of a column in each bucket. They are always counted.
 *
 * @param column an axis, or a {@link TableField#metric}
 * @param sum the encoding to sum the keys in, or null for no sum
 * @param least whether to find the least key
 * @param greatest whether to find the greatest key
 */
public record Measure(int column, @Nullable Encoding sum, boolean least, boolean greatest) {
    /** Refuses a column that no box has. */
    public Measure {
        if (column < 0 || column >= Row.COLUMNS) {
            throw new IllegalArgumentException("column " + column + " is neither an axis nor a metric");
        }
    }

    Metric metric() {
        return new Metric(column, sum == null ? null : sum.kind, least, greatest);
    }
}
