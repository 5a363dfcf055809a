package dev.rangebox.sided;

import dev.rangebox.rank.RankBox;

/** A half-open range of coordinates. */
record Interval(int from, int to) {
    static Interval of(RankBox box, int axis) {
        return new Interval(box.from(axis), box.to(axis));
    }

    /** The coordinates of one of the strips of {@code 2^bits}. */
    static Interval strip(int index, int bits) {
        return new Interval(index << bits, (index + 1) << bits);
    }

    boolean isEmpty() {
        return from >= to;
    }

    int length() {
        return to - from;
    }

    /** This range as seen from another origin. */
    Interval minus(int origin) {
        return new Interval(from - origin, to - origin);
    }

    Interval within(Interval other) {
        return new Interval(Math.max(from, other.from), Math.min(to, other.to));
    }

    /** The strips of {@code 2^bits} that lie wholly in this range. */
    Interval wholeStrips(int bits) {
        return new Interval((from + (1 << bits) - 1) >> bits, to >> bits);
    }

    /** The strips of {@code 2^bits} that this range meets. */
    Interval metStrips(int bits) {
        return isEmpty() ? new Interval(0, 0) : new Interval(from >> bits, ((to - 1) >> bits) + 1);
    }

    /** The coordinates of this range of strips. */
    Interval scaled(int bits) {
        return new Interval(from << bits, to << bits);
    }

    /** The part of this range before a part of it. */
    Interval before(Interval inner) {
        return new Interval(from, inner.from);
    }

    /** The part of this range after a part of it. */
    Interval after(Interval inner) {
        return new Interval(inner.to, to);
    }

    boolean contains(int value) {
        return value >= from && value < to;
    }
}
