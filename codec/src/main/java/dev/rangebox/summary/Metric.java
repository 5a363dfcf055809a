package dev.rangebox.summary;

import dev.rangebox.table.NumberKind;
import org.jspecify.annotations.Nullable;

/**
 * What to work out over the values of a column in each group, as its {@link Moments}. They are always counted.
 *
 * @param sum the kind of number to sum the keys as, or null for no sum
 * @param least whether to find the least key
 * @param greatest whether to find the greatest key
 * @param squares whether to sum the squares too, which takes a {@code sum}
 * @param times a column by whose first value each value is multiplied for {@link Moments#products}, or null. It takes
 *     a {@code sum}, and a document with no value there adds nothing
 */
public record Metric(
        int column,
        @Nullable NumberKind sum,
        boolean least,
        boolean greatest,
        boolean squares,
        @Nullable Factor times) {
    /** A column of numbers of some kind. */
    public record Factor(int column, NumberKind kind) {}

    public Metric(int column, @Nullable NumberKind sum, boolean least, boolean greatest) {
        this(column, sum, least, greatest, false, null);
    }

    /** The columns that it reads. */
    public long columns() {
        return 1L << column | (times == null ? 0 : 1L << times.column);
    }
}
