package dev.rangebox.benchmarks;

/**
 * One thing to measure, on which the peers are compared.
 *
 * @param layout how the index is cut into segments, or {@link #HTTP} for an index on a node
 * @param shape {@link #NO_SHAPE} for work that asks no box
 * @param hits the hits that the boxes were fitted to; 0 for work that asks no box
 */
public record Cell(String data, int points, int axes, String layout, String work, String shape, int hits) {
    public static final String HTTP = "http";
    public static final String NO_SHAPE = "-";

    /** A cell for work on a whole index, such as building it. */
    public static Cell ofIndex(String data, int points, int axes, String layout, String work) {
        return new Cell(data, points, axes, layout, work, NO_SHAPE, 0);
    }

    public boolean asksBoxes() {
        return hits > 0;
    }

    public Cell withWork(String other) {
        return new Cell(data, points, axes, layout, other, shape, hits);
    }

    public Cell withBoxes(String otherShape, int otherHits) {
        return new Cell(data, points, axes, layout, work, otherShape, otherHits);
    }

    public Cell withPoints(int other) {
        return new Cell(data, other, axes, layout, work, shape, hits);
    }
}
