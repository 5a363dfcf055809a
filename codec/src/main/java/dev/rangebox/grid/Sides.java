package dev.rangebox.grid;

/** The boxes that a grid answers, and so what its columns hold for the boxes that cut them on one side. */
enum Sides {
    /** x is bounded twice, y and z only above. Columns hold {@link Dominance} structures. */
    FOUR,
    /** x and y are bounded twice, z only above. Columns hold 4-sided grids. */
    FIVE,
    /** Any box, with no side structures: a cut column is searched by its own grid, or scanned. */
    SIX;

    private static final Sides[] BY_ORDINAL = values();

    static Sides of(int count) {
        return BY_ORDINAL[count - 4];
    }

    int count() {
        return switch (this) {
            case FOUR -> 4;
            case FIVE -> 5;
            case SIX -> 6;
        };
    }
}
