package dev.rangebox.aggregate;

import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.internal.hppc.LongArrayList;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Puts each document into buckets by its values: into each bucket at most once. Immutable. */
public abstract class Grouping {
    /** Gives the key of the bucket of a key on an axis. */
    public interface Step {
        /** It must never come back to a result that it has left as the key rises. */
        long of(long key);
    }

    /** Gives the key of the bucket of a pair of keys, or null for none. */
    public interface PairKey {
        @Nullable
        Long of(long first, long second);
    }

    private final int axes;

    private Grouping(int axes) {
        this.axes = axes;
    }

    /**
     * A bucket for each value on an axis, whose key is a {@code Long} or a {@code BytesRef}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping values(int axis, @Nullable Object missing) {
        return new ByValue(axis, missing, null);
    }

    /**
     * A bucket for each result of a function of the keys on an axis, such as a rounding. Its key is that {@code Long}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping steps(int axis, Step step, @Nullable Long missing) {
        return new ByValue(axis, missing, step);
    }

    /**
     * A bucket for each cell of a grid over {@code axis} and the next. The key must be the same wherever both steps
     * are.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping cells(int axis, Step first, Step second, PairKey key, @Nullable Long missing) {
        return new ByCell(axis, first, second, key, missing);
    }

    /** A bucket for each filter, whose key is its index as a {@code Long}. They may overlap. */
    public static Grouping filters(List<Filter> filters) {
        return new ByFilter(filters);
    }

    /** A bit for each axis that it reads. */
    public final int axes() {
        return axes;
    }

    /** Adds the keys of a row's buckets, perhaps with repeats. */
    abstract void addKeys(Row row, List<Object> keys) throws IOException;

    /** Tells the classes of an axis where its buckets change. */
    abstract void refine(int axis, CodeClasses.Builder classes) throws IOException;

    /** A filter that lets through at least the documents of some buckets. */
    Filter reaching(Set<Object> keys) {
        return Filter.ALL;
    }

    /** Whether each value of its one axis is the key of a bucket. */
    boolean isByValue() {
        return false;
    }

    /** The key of the documents with no value, if it is {@link #isByValue by value} and they have one. */
    @Nullable
    Object missing() {
        return null;
    }

    /** The work of finding a row's keys, in conditions. */
    int weight() {
        return 1;
    }

    private static final class ByValue extends Grouping {
        private final int axis;
        private final @Nullable Object missing;
        private final @Nullable Step step;

        ByValue(int axis, @Nullable Object missing, @Nullable Step step) {
            super(Filter.exists(axis).axes());
            if (!(missing == null || missing instanceof Long || missing instanceof BytesRef)) {
                throw new IllegalArgumentException("a bucket's key is a Long or a BytesRef, not " + missing.getClass());
            }
            this.axis = axis;
            this.missing = missing;
            this.step = step;
        }

        @Override
        void addKeys(Row row, List<Object> keys) throws IOException {
            int count = row.count(axis);
            if (count == 0 && missing != null) {
                keys.add(missing);
            }
            for (int i = 0; i < count; i++) {
                if (!row.hasTerms(axis)) {
                    keys.add(step == null ? row.key(axis, i) : step.of(row.key(axis, i)));
                } else if (step == null) {
                    // The terms of a table stay as they are.
                    keys.add(row instanceof CodedRow ? row.term(axis, i) : BytesRef.deepCopyOf(row.term(axis, i)));
                }
            }
        }

        @Override
        void refine(int on, CodeClasses.Builder classes) {
            classes.cutAt(step);
        }

        @Override
        boolean isByValue() {
            return step == null;
        }

        @Override
        @Nullable
        Object missing() {
            return missing;
        }

        @Override
        Filter reaching(Set<Object> keys) {
            if (step != null) {
                return Filter.ALL;
            }
            List<BytesRef> terms = new ArrayList<>();
            LongArrayList numbers = new LongArrayList();
            for (Object key : keys) {
                if (key instanceof BytesRef term) {
                    terms.add(term);
                } else {
                    numbers.add((Long) key);
                }
            }
            boolean withMissing = missing != null && keys.contains(missing);
            return Filter.or(List.of(
                    Filter.terms(axis, terms),
                    Filter.keys(axis, numbers.toArray()),
                    withMissing ? Filter.exists(axis).not() : Filter.NONE));
        }
    }

    private static final class ByCell extends Grouping {
        private final int axis;
        private final Step first;
        private final Step second;
        private final PairKey key;
        private final @Nullable Long missing;

        ByCell(int axis, Step first, Step second, PairKey key, @Nullable Long missing) {
            super(Filter.exists(axis).axes() | Filter.exists(axis + 1).axes());
            this.axis = axis;
            this.first = first;
            this.second = second;
            this.key = key;
            this.missing = missing;
        }

        @Override
        void addKeys(Row row, List<Object> keys) throws IOException {
            int count = Math.min(row.count(axis), row.count(axis + 1));
            if (count == 0 && missing != null) {
                keys.add(missing);
            }
            for (int i = 0; i < count && !row.hasTerms(axis) && !row.hasTerms(axis + 1); i++) {
                Long cell = key.of(row.key(axis, i), row.key(axis + 1, i));
                if (cell != null) {
                    keys.add(cell);
                }
            }
        }

        @Override
        void refine(int on, CodeClasses.Builder classes) {
            classes.cutAt(on == axis ? first : second);
        }
    }

    private static final class ByFilter extends Grouping {
        private final List<Filter> filters;

        ByFilter(List<Filter> filters) {
            super(Filter.or(filters).axes());
            this.filters = List.copyOf(filters);
        }

        @Override
        void addKeys(Row row, List<Object> keys) throws IOException {
            for (int i = 0; i < filters.size(); i++) {
                if (filters.get(i).accepts(row)) {
                    keys.add((long) i);
                }
            }
        }

        @Override
        void refine(int axis, CodeClasses.Builder classes) throws IOException {
            classes.cutAt(Filter.or(filters));
        }

        @Override
        Filter reaching(Set<Object> keys) {
            return Filter.or(keys.stream()
                    .map(key -> filters.get(((Long) key).intValue()))
                    .toList());
        }

        @Override
        int weight() {
            return Filter.or(filters).weight();
        }
    }
}
