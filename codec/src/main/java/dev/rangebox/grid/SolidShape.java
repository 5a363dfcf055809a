package dev.rangebox.grid;

/**
 * The parameters of a {@link SolidIndex}.
 *
 * @param grid the 6-sided grid
 * @param fanOut the children of a node of the range tree
 * @param treeCopies how many of those grids the range tree may store each point in
 */
public record SolidShape(GridShape grid, int fanOut, int treeCopies) {

    /** The most grids that a range tree can store each point in, within so many bytes a point. At least one. */
    public static int copiesWithin(int bytes, GridShape grid, int axes) {
        int bytesOfRank = 3;
        return Math.max(1, bytes / (grid.copies() * (axes + 1) * bytesOfRank));
    }
}
