package dev.rangebox.grid;

import org.jspecify.annotations.Nullable;

/**
 * The parameters of a grid.
 *
 * @param columns the number of columns, t
 * @param maxRows the most rows; past that, rows hold more than C·t points
 * @param cellPoints the mean number of points in a cell, C
 * @param scanPoints a column or row of at most so many points has no structure of its own, and its cells are scanned
 * @param column the grid inside each column, or null for none
 * @param row the base structure inside each row, or null to scan rows; nesting these is the paper's bootstrapping
 */
public record GridShape(
        int columns,
        int maxRows,
        int cellPoints,
        int scanPoints,
        @Nullable GridShape column,
        @Nullable GridShape row) {

    public GridShape {
        if (columns < 2 || maxRows < 1 || cellPoints < 1 || scanPoints < 2 * cellPoints) {
            throw new IllegalArgumentException("no grid has " + columns + " columns, " + maxRows + " rows, cells of "
                    + cellPoints + " points and scans of " + scanPoints);
        }
    }
}
