package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.summary.Grouper;
import dev.rangebox.table.NumberKind;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.jspecify.annotations.Nullable;

/**
 * A field of a box, with the values that an aggregation sees in it.
 *
 * @param parameters those of the aggregation, as a request would spell them
 */
public record PanelField(Dimension column, ValuesSourceConfig config, Map<?, ?> parameters, LongSupplier now) {
    /** The key of -0.0 in every floating-point encoding. */
    static final long NEGATIVE_ZERO = -1;

    private static final long NANOS_A_MILLI = 1_000_000;

    public int axis() {
        return column.axis();
    }

    public DocValueFormat format() {
        return config.format();
    }

    public boolean hasTerms() {
        return column.kind() == Dimension.Kind.TERMS;
    }

    public NumberKind kind() {
        return NumberKind.valueOf(column.encoding().name());
    }

    public boolean isFloating() {
        return kind() != NumberKind.LONG;
    }

    /** Whether aggregations see its keys as they are. They see nanoseconds as milliseconds. */
    public boolean isExact() {
        return !column.type().equals("date_nanos");
    }

    /** Declines unless its keys are numbers that the plugin can read as Elasticsearch does. */
    public PanelField numeric() {
        if (column.kind() != Dimension.Kind.NUMBER
                || column.type().equals("scaled_float")
                || column.type().equals("unsigned_long")) {
            throw new Declined("a box reads no numbers from [" + column.name() + "], of type [" + column.type() + "]");
        }
        return this;
    }

    /** Declines unless it is a {@code geo_point}, with nothing to stand in for a missing point. */
    public PanelField place() {
        if (!column.geo() || config.missing() != null) {
            throw new Declined("[" + column.name() + "] is no geo_point, or is given a [missing] point");
        }
        return this;
    }

    /** Declines if a document may hold the same term twice, as it may without ordinals. */
    public void checkNoRepeatedTerms() {
        if (hasTerms() && !config.hasOrdinals()) {
            throw new Declined("[" + column.name() + "] has binary doc values, which may repeat a term in a document");
        }
    }

    /** A parameter that the aggregation always prints. */
    public Number number(String parameter) {
        return (Number) Objects.requireNonNull(parameters.get(parameter));
    }

    public long toLong(long key) {
        if (isFloating()) {
            return (long) toDouble(key);
        }
        return isExact() ? key : key / NANOS_A_MILLI;
    }

    public double toDouble(long key) {
        return isFloating() ? kind().decode(key) : (double) toLong(key);
    }

    /** The least key whose number is at least the given one, or null if there is none. */
    public @Nullable Long ceiling(double number) {
        long high = switch (kind()) {
            case LONG -> Long.MAX_VALUE;
            case DOUBLE -> NumericUtils.doubleToSortableLong(Double.POSITIVE_INFINITY);
            case FLOAT -> NumericUtils.floatToSortableInt(Float.POSITIVE_INFINITY);
            case HALF_FLOAT -> Float.floatToFloat16(Float.POSITIVE_INFINITY);
        };
        if (!(toDouble(high) >= number)) {
            return null;
        }
        for (long low = ~high; low < high; ) {
            long middle = (low & high) + ((low ^ high) >> 1);
            if (toDouble(middle) >= number) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }

    /** The number that stands in for a missing value, or null. */
    public @Nullable Number missingNumber() {
        Object missing = config.missing();
        if (missing == null || missing instanceof Number) {
            return (Number) missing;
        }
        return format().parseDouble(missing.toString(), false, now);
    }

    /** The value of a key as {@code terms} has it: a whole number, or the sortable bits of a double. */
    public long toValue(long key) {
        return isFloating() ? NumericUtils.doubleToSortableLong(toDouble(key)) : toLong(key);
    }

    /** The term or the {@link #toValue value} that stands in for a missing one, or null. */
    public @Nullable Object missingValue() {
        if (hasTerms()) {
            Object missing = config.missing();
            return missing == null ? null : format().parseBytesRef(missing.toString());
        }
        Number missing = numeric().missingNumber();
        if (missing == null) {
            return null;
        }
        if (isFloating()) {
            return NumericUtils.doubleToSortableLong(missing.doubleValue());
        }
        if (missing.doubleValue() % 1 != 0) {
            throw new Declined("[missing] is a fraction, but [" + column.name() + "] holds whole numbers");
        }
        return missing.longValue();
    }

    /** Compares two terms, or two {@link #toValue values}. */
    public static int compareValues(Object one, Object other) {
        return one instanceof BytesRef term ? term.compareTo((BytesRef) other) : Long.compare((Long) one, (Long) other);
    }

    /**
     * A group for each distinct term or {@link #toValue value}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public Grouper distinctValues(@Nullable Object missing) {
        if (hasTerms() || (numeric().isExact() && (!isFloating() || kind() == NumberKind.DOUBLE))) {
            return new Grouper.Values(axis(), missing);
        }
        return new Grouper.Steps(axis(), new EvenStep(this::toValue, isExact() ? 1 : NANOS_A_MILLI), (Long) missing);
    }
}
