package dev.rangebox.grid;

import static dev.rangebox.grid.Points.X;
import static dev.rangebox.grid.Points.Y;

import dev.rangebox.io.Output;
import java.io.IOException;

/** Writes a {@link Grid} and all that it nests. At its peak it holds a second copy of the points, and four integers each. */
final class GridWriter {
    /** Up to this many rows, reading G beats searching its index. */
    private static final int UNINDEXED_ROWS = 2;

    private final Output out;
    private final int cuttingDepth;

    /** A writer whose dominance structures have a first shallow cutting of the given depth. */
    GridWriter(Output out, int cuttingDepth) {
        this.out = out;
        this.cuttingDepth = cuttingDepth;
    }

    /** Writes the grid of at least one point, and returns the header. */
    long write(Points points, GridShape shape, Sides sides) throws IOException {
        out.checkAborted();
        boolean sided = sides != Sides.SIX;
        int cells = Math.ceilDiv(points.size(), shape.cellPoints());
        // With no side structures to serve the columns, a small grid is best kept square.
        int across = Math.min(shape.columns(), sided ? cells : (int) Math.ceil(Math.sqrt(cells)));
        Strips columns = new Strips(points.array(X), across);
        Strips rows = new Strips(points.array(Y), Math.min(shape.maxRows(), Math.ceilDiv(cells, across)));

        GridShape columnShape = sided ? shape : shape.column();
        long columnsAt = -1;
        if (columnShape != null && columns.points() > shape.scanPoints()) {
            columnsAt = writeColumns(points.split(columns), columnShape, sides);
        }
        GridShape rowShape = shape.row();
        long rowsAt = -1;
        if (rowShape != null && rows.points() > shape.scanPoints()) {
            rowsAt = writeRows((sided ? points : points.transposed()).split(rows), rowShape, sides);
        }

        int[] cellOf = new int[points.size()];
        for (int i = 0; i < cellOf.length; i++) {
            cellOf[i] = rows.stripOf()[i] * columns.count() + columns.stripOf()[i];
        }
        boolean indexed = sided && rows.count() > UNINDEXED_ROWS;
        long lowest = LowestPoints.write(out, points.zs(), cellOf, columns.count(), rows.count(), indexed);
        long lists = Cells.write(out, points, cellOf, columns.count() * rows.count());
        return out.header(
                sides.count(), lists, lowest, columns.write(out, false), rows.write(out, sided), columnsAt, rowsAt);
    }

    private long writeColumns(Points[] columns, GridShape shape, Sides sides) throws IOException {
        long[] table = new long[columns.length * Grid.COLUMN_FIELDS];
        for (int i = 0; i < columns.length; i++) {
            int at = i * Grid.COLUMN_FIELDS;
            table[at] = write(columns[i], shape, sides);
            if (sides != Sides.SIX) {
                Points turned = columns[i].transposed();
                table[at + 1] = writeSide(turned.reflected(Y), shape, sides);
                table[at + 2] = writeSide(turned, shape, sides);
            }
        }
        return out.header(table);
    }

    private long writeSide(Points points, GridShape shape, Sides sides) throws IOException {
        return sides == Sides.FIVE ? write(points, shape, Sides.FOUR) : Dominance.write(out, points, cuttingDepth);
    }

    private long writeRows(Points[] rows, GridShape shape, Sides sides) throws IOException {
        long[] table = new long[rows.length];
        for (int i = 0; i < rows.length; i++) {
            table[i] = write(rows[i], shape, sides);
        }
        return out.header(table);
    }
}
