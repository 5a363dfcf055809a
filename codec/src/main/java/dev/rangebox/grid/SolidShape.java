package dev.rangebox.grid;

/**
 * The parameters of a {@link SolidIndex}.
 *
 * @param grid the 6-sided grid
 * @param fanOut the children of a node of the range tree
 * @param treeCopies how many of those grids the range tree may store each point in
 * @param orderedAxes a bit for each axis whose order of slots is stored
 * @param maxDoubts a grid keeps only the high 16 bits of a coordinate, and looks up the rest by slot where those leave
 *     a doubt; but on the axes after y, which every cell may compare, it keeps all if more points than this share them
 */
public record SolidShape(GridShape grid, int fanOut, int treeCopies, int orderedAxes, int maxDoubts) {}
