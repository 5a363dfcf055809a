package dev.rangebox.aggregate;

import dev.rangebox.summary.Grouper;
import java.util.List;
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

    final Grouper grouper;
    private final int axes;

    private Grouping(int axes, Grouper grouper) {
        this.grouper = grouper;
        this.axes = axes;
    }

    /**
     * A bucket for each value on an axis, whose key is a {@code Long} or a {@code BytesRef}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping values(int axis, @Nullable Object missing) {
        int axes = Filter.exists(axis).axes();
        if (!(missing == null || missing instanceof Long || missing instanceof BytesRef)) {
            throw new IllegalArgumentException("a bucket's key is a Long or a BytesRef, not " + missing.getClass());
        }
        return of(axes, new Grouper.Values(axis, missing));
    }

    /**
     * A bucket for each result of a function of the keys on an axis, such as a rounding. Its key is that {@code Long}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping steps(int axis, Step step, @Nullable Long missing) {
        return of(Filter.exists(axis).axes(), new Grouper.Steps(axis, new EvenStep(step), missing));
    }

    /**
     * A bucket for each cell of a grid over {@code axis} and the next. The key must be the same wherever both steps
     * are.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    public static Grouping cells(int axis, Step first, Step second, PairKey key, @Nullable Long missing) {
        return of(
                Filter.exists(axis).axes() | Filter.exists(axis + 1).axes(),
                new Grouper.Grid(axis, new EvenStep(first), new EvenStep(second), key::of, missing));
    }

    /** A bucket for each filter, whose key is its index as a {@code Long}. They may overlap. */
    public static Grouping filters(List<Filter> filters) {
        return of(Filter.axesOf(filters), new Grouper.Criteria(Filter.criteriaOf(filters)));
    }

    /** A bit for each axis that it reads. */
    public final int axes() {
        return axes;
    }

    private static Grouping of(int axes, Grouper grouper) {
        return new Grouping(axes, grouper) {};
    }

    /** A step that is taken to be as wide everywhere as it is in the middle of the keys. */
    private record EvenStep(Step step) implements Grouper.Step {
        @Override
        public long of(long key) {
            return step.of(key);
        }

        @Override
        public double count(long least, long greatest) {
            long middle = (least & greatest) + ((least ^ greatest) >> 1);
            long result = step.of(middle);
            long reach = 1;
            while (reach > 0
                    && reach <= middle - least
                    && (step.of(middle - reach) == result || step.of(middle + reach) == result)) {
                reach *= 2;
            }
            return 2 + (reach > 0 ? ((double) greatest - (double) least) / (double) reach : 0);
        }
    }
}
