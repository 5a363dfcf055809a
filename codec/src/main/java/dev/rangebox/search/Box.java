package dev.rangebox.search;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.KeyBox;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Ranges on some of the axes of a box field. Bounds are inclusive.
 *
 * <p>A document is in the box if each range holds one of its keys. An axis with no range is free: a document that has
 * no key there can still match.
 */
public final class Box {
    /** A box that falls into more parts than this is checked value by value. */
    private static final int MAX_PARTS = 64;

    private final int axes;
    private final List<Condition> conditions;
    private final List<KeyBox> parts;

    private Box(int axes, List<Condition> conditions) {
        this.axes = axes;
        this.conditions = List.copyOf(conditions);
        this.parts = KeyBoxes.of(conditions, MAX_PARTS);
    }

    /** Starts a box for a field with so many axes. */
    public static Builder builder(int axes) {
        return new Builder(axes);
    }

    /** The number of axes of the field that this box is for. */
    public int axes() {
        return axes;
    }

    /** Whether {@link #parts} stand for this box. One with no range also holds the documents that have no key. */
    boolean hasParts() {
        return !conditions.isEmpty() && parts.size() <= MAX_PARTS;
    }

    /** Boxes that do not overlap, and hold the single points that this one holds. */
    List<KeyBox> parts() {
        return parts;
    }

    /** This box with one more range. */
    Box and(int axis, long min, long max) {
        Builder builder = new Builder(axes);
        builder.conditions.addAll(conditions);
        return builder.range(axis, min, max).build();
    }

    boolean contains(BoxValue value) {
        for (Condition condition : conditions) {
            if (!condition.isMetBy(value)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Box box && axes == box.axes && conditions.equals(box.conditions);
    }

    @Override
    public int hashCode() {
        return 31 * axes + conditions.hashCode();
    }

    @Override
    public String toString() {
        return conditions.stream().map(Condition::toString).collect(Collectors.joining(" ", "{", "}"));
    }

    /** Gathers the ranges of a box. */
    public static final class Builder {
        private final int axes;
        private final List<Condition> conditions = new ArrayList<>();

        private Builder(int axes) {
            this.axes = BoxValue.checkAxes(axes);
        }

        /**
         * Asks for a key from {@code min} to {@code max} on an axis. Nothing matches if {@code min > max}. Two ranges
         * on one axis may be met by different keys of a document.
         */
        public Builder range(int axis, long min, long max) {
            conditions.add(on(axis, min, max));
            return this;
        }

        /**
         * Asks for one value of the pair of {@code axis} and the next that is inside on both. If {@code minSecond >
         * maxSecond}, the second range wraps around, as longitudes do at the date line.
         */
        public Builder pairRange(int axis, long minFirst, long maxFirst, long minSecond, long maxSecond) {
            conditions.add(new Condition.Pair(on(axis, minFirst, maxFirst), on(axis + 1, minSecond, maxSecond)));
            return this;
        }

        /** The box, with the ranges added so far. With none, it holds every document that has the field. */
        public Box build() {
            return new Box(axes, conditions);
        }

        private Condition.Range on(int axis, long min, long max) {
            return new Condition.Range(BoxValue.checkAxis(axis, axes), min, max);
        }
    }
}
