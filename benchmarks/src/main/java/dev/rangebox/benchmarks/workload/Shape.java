package dev.rangebox.benchmarks.workload;

/**
 * The proportions of a box. A side is measured as the share of all points that its range alone matches, so that a
 * shape means the same on skewed data. One axis is the odd one out; which one rotates from box to box.
 */
public enum Shape {
    /** Equal sides. */
    SQUARE,
    /** One side a hundredth of the others, or as near to that as the hits allow. */
    THIN,
    /** One narrow side; each other side takes half of the points. */
    SLAB,
    /** One side takes half of the points; the others are narrow. In 2-d this is the slab, so it starts at 3-d. */
    NEEDLE,
    /** One axis has no range at all; the others are equal. In 2-d this is no box, so it starts at 3-d. */
    OPEN;

    private static final double LONG_SIDE = 0.5;
    private static final double THIN_ASPECT = 100;
    private static final double THIN_LONGEST_SIDE = 0.9;

    public boolean exists(int axes) {
        return axes > 2 || (this != NEEDLE && this != OPEN);
    }

    /** The side on the odd axis of a box that takes {@code volume} of independent points. */
    public double oddSide(int axes, double volume) {
        return switch (this) {
            case SQUARE -> Math.pow(volume, 1.0 / axes);
            case THIN -> {
                double others = Math.min(THIN_LONGEST_SIDE, Math.pow(volume * THIN_ASPECT, 1.0 / axes));
                yield volume / Math.pow(others, axes - 1);
            }
            case SLAB -> Math.min(LONG_SIDE, volume / Math.pow(LONG_SIDE, axes - 1));
            case NEEDLE -> Math.max(LONG_SIDE, Math.pow(volume, 1.0 / axes));
            case OPEN -> 1;
        };
    }

    /** Whether a side is among the first to change when a box has too many or too few hits. */
    boolean stretches(boolean odd) {
        return switch (this) {
            case SQUARE, THIN -> true;
            case SLAB -> odd;
            case NEEDLE, OPEN -> !odd;
        };
    }
}
