package dev.rangebox.segment;

/** One inclusive range of keys on each of some axes. A point that lacks a key on one of those is outside. Immutable. */
public final class KeyBox {
    /** The box with no range. */
    public static final KeyBox ALL = new KeyBox(0, new long[2 * BoxValue.MAX_AXES]);

    private final int bounded;
    private final long[] bounds;

    private KeyBox(int bounded, long[] bounds) {
        this.bounded = bounded;
        this.bounds = bounds;
    }

    /** The part of this box that is within a range on one axis. */
    public KeyBox within(int axis, long min, long max) {
        long[] narrowed = bounds.clone();
        narrowed[2 * axis] = bounds(axis) ? Math.max(min, min(axis)) : min;
        narrowed[2 * axis + 1] = bounds(axis) ? Math.min(max, max(axis)) : max;
        return new KeyBox(bounded | 1 << axis, narrowed);
    }

    /** Whether the range on an axis holds no key. */
    public boolean isVoidOn(int axis) {
        return bounds(axis) && min(axis) > max(axis);
    }

    boolean bounds(int axis) {
        return (bounded >>> axis & 1) != 0;
    }

    long min(int axis) {
        return bounds[2 * axis];
    }

    long max(int axis) {
        return bounds[2 * axis + 1];
    }
}
