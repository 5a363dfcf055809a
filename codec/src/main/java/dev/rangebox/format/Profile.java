package dev.rangebox.format;

/** The space and time trade-off of a box field. Every profile gives the same answers. */
public enum Profile {
    /** The least space: the linear-space end of Theorem 2.1, and the grid with the fewest copies. */
    COMPACT(8),
    /** The fastest on ordinary work within its space budget. */
    BALANCED(8),
    /** The paper's worst-case query bounds, at the space they take. */
    GUARANTEED(3);

    private final int maxAxes;

    Profile(int maxAxes) {
        this.maxAxes = maxAxes;
    }

    /** The most axes that this profile can index in a sane size. */
    public int maxAxes() {
        return maxAxes;
    }
}
