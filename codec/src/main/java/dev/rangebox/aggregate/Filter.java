package dev.rangebox.aggregate;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.summary.Criterion;
import dev.rangebox.table.Row;
import java.util.Collection;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Which documents to count. A condition on an axis holds if any of a document's values there meets it. A condition on
 * keys never holds on an axis of terms, nor the other way round. Immutable.
 */
public abstract class Filter {
    /** Every document. */
    public static final Filter ALL = and(List.of());

    /** No document. */
    public static final Filter NONE = or(List.of());

    final Criterion criterion;
    private final int axes;

    private Filter(int axes, Criterion criterion) {
        this.criterion = criterion;
        this.axes = axes;
    }

    /** A key from {@code min} to {@code max}, both included. */
    public static Filter range(int axis, long min, long max) {
        return of(bit(axis), Criterion.range(axis, min, max));
    }

    /** One of some keys. */
    public static Filter keys(int axis, long... keys) {
        return of(bit(axis), Criterion.keys(axis, keys));
    }

    /** A term that is at least {@code from} and less than {@code to}, in the order of their bytes. Null is no end. */
    public static Filter between(int axis, BytesRef from, @Nullable BytesRef to) {
        return to != null && from.compareTo(to) >= 0 ? NONE : of(bit(axis), Criterion.between(axis, from, to));
    }

    /** One of some terms. */
    public static Filter terms(int axis, Collection<BytesRef> terms) {
        return of(bit(axis), Criterion.terms(axis, terms));
    }

    /** A term that starts with some bytes. */
    public static Filter prefix(int axis, BytesRef prefix) {
        return of(bit(axis), Criterion.prefix(axis, prefix));
    }

    /** The least term that is greater than the given one. */
    public static BytesRef after(BytesRef term) {
        return Criterion.after(term);
    }

    /** Any value at all, on an axis or in a metric. */
    public static Filter exists(int column) {
        int bit = column < Row.FIRST_METRIC ? bit(column) : 1 << TableField.metric(column - Row.FIRST_METRIC);
        return of(bit, Criterion.exists(column));
    }

    /** The keys at one index on {@code axis} and the next, such as those of a place, are both in their ranges. */
    public static Filter pair(int axis, long minFirst, long maxFirst, long minSecond, long maxSecond) {
        return of(bit(axis) | bit(axis + 1), Criterion.pair(axis, minFirst, maxFirst, minSecond, maxSecond));
    }

    /** All of some filters. */
    public static Filter and(List<Filter> filters) {
        return of(axesOf(filters), Criterion.and(criteriaOf(filters)));
    }

    /** Any of some filters. */
    public static Filter or(List<Filter> filters) {
        return atLeast(1, filters);
    }

    /** At least so many of some filters, or all of them if that is negative. */
    public static Filter atLeast(int count, List<Filter> filters) {
        return count < 0 ? and(filters) : of(axesOf(filters), Criterion.atLeast(count, criteriaOf(filters)));
    }

    /** The documents that this filter leaves out, among them those with no value. */
    public final Filter not() {
        return of(axes, criterion.not());
    }

    /** A bit for each column that it names. */
    public final int axes() {
        return axes;
    }

    /** Whether it holds for a document with no value at all. */
    public final boolean acceptsEmpty() {
        return criterion.acceptsEmpty();
    }

    /** Two keys of an axis, outside which no document that has a single key there meets it. */
    public final long[] keyLimits(int axis) {
        return criterion.keyLimits(axis);
    }

    private static int bit(int axis) {
        return 1 << BoxValue.checkAxis(axis, BoxValue.MAX_AXES);
    }

    private static Filter of(int axes, Criterion criterion) {
        return new Filter(axes, criterion) {};
    }

    static int axesOf(List<Filter> filters) {
        return filters.stream().mapToInt(Filter::axes).reduce(0, (a, b) -> a | b);
    }

    static List<Criterion> criteriaOf(List<Filter> filters) {
        return filters.stream().map(filter -> filter.criterion).toList();
    }
}
