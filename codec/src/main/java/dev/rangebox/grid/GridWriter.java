package dev.rangebox.grid;

import static dev.rangebox.grid.GridPoints.X;
import static dev.rangebox.grid.GridPoints.Y;

import dev.rangebox.io.Output;
import java.io.IOException;

/** Writes a {@link Grid} and all that it nests. At its peak it holds a second copy of the points, and four integers each. */
final class GridWriter {
    /** An axis in the order of the slots has so many times the strips, in place of a grid in each. */
    private static final int FINER_IN_SLOT_ORDER = 2;

    private final Output out;
    private final int maxDoubts;

    GridWriter(Output out, int maxDoubts) {
        this.maxDoubts = maxDoubts;
        this.out = out;
    }

    /** Writes the grid of at least one point, and returns the header. */
    long write(GridPoints points, GridShape shape) throws IOException {
        out.checkAborted();
        int cells = Math.ceilDiv(points.size(), shape.cellPoints());
        boolean sortedX = shape.column() != null && points.isInSlotOrder(X);
        boolean sortedY = shape.row() != null && !sortedX && points.isInSlotOrder(Y);
        // A small grid is best kept square.
        int across = Math.min(shape.columns() * (sortedX ? FINER_IN_SLOT_ORDER : 1), (int) Math.ceil(Math.sqrt(cells)));
        int up = Math.min(shape.maxRows() * (sortedY ? FINER_IN_SLOT_ORDER : 1), Math.ceilDiv(cells, across));
        Strips columns = new Strips(points.array(X), across);
        Strips rows = new Strips(points.array(Y), up);

        GridShape columnShape = sortedX ? null : shape.column();
        long columnsAt = -1;
        if (columnShape != null && columns.points() > shape.scanPoints()) {
            columnsAt = writeStrips(points.split(columns), columnShape, Grid.COLUMN_FIELDS);
        }
        GridShape rowShape = sortedY ? null : shape.row();
        long rowsAt = -1;
        if (rowShape != null && rows.points() > shape.scanPoints()) {
            rowsAt = writeStrips(points.transposed().split(rows), rowShape, 1);
        }

        int[] cellOf = new int[points.size()];
        for (int i = 0; i < cellOf.length; i++) {
            cellOf[i] = rows.stripOf()[i] * columns.count() + columns.stripOf()[i];
        }
        long extents = CellExtents.write(out, points.zs(), cellOf, columns.count(), rows.count());
        long lists = Cells.write(out, points, cellOf, columns.count() * rows.count(), maxDoubts);
        return out.header(Grid.SIDES, lists, extents, columns.write(out), rows.write(out), columnsAt, rowsAt);
    }

    private long writeStrips(GridPoints[] strips, GridShape shape, int fields) throws IOException {
        long[] table = new long[strips.length * fields];
        for (int i = 0; i < strips.length; i++) {
            table[i * fields] = write(strips[i], shape);
        }
        return out.header(table);
    }
}
