package dev.rangebox.grid;

import static dev.rangebox.grid.GridPoints.X;
import static dev.rangebox.grid.GridPoints.Y;

import dev.rangebox.grid.Lines.Span;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * The grid of section 3.1: t columns, and rows of C·t points. A box falls into an interior of whole cells, found
 * through {@link CellExtents} and read from {@link Cells}, two cut rows, which go to their base structures, and two
 * cut columns. Axes between y and z are compared point by point.
 *
 * <p>It takes boxes of six sides with few copies: there are no side structures, and a cut column or row goes to
 * a finer grid of its own, or is scanned within the z range if that is less work. A count does no work for the hits of
 * the interior. The worst case is a scan of four of the finest strips, which is linear with a small constant.
 *
 * <p>Header: the number of sides, six; the headers of the cells, of their extents, and of the lines of the columns and of
 * the rows; and the addresses of the columns' and the rows' tables, or -1. A column has three fields in its table, of
 * which the first is the header of its grid. A row has the header of its grid, which sees (y, x, z).
 */
final class Grid implements Searchable {
    static final int SIDES = 6;
    static final int COLUMN_FIELDS = 3;

    private static final int CELLS = 1;
    private static final int EXTENTS = 2;
    private static final int COLUMN_LINES = 3;
    private static final int ROW_LINES = 4;
    private static final int COLUMN_TABLE = 5;
    private static final int ROW_TABLE = 6;

    /** A strip's own grid has about this many cells for each of the strip's. */
    private static final int FINER = 8;

    private final long header;
    private final RankColumn[] ranks;
    private final Cells cells;
    private final CellExtents extents;
    private final Lines columns;
    private final Lines rows;
    private final long columnsAt;
    private final long rowsAt;

    Grid(Memory memory, long header, RankColumn[] ranks) throws IOException {
        this.ranks = ranks;
        this.header = header;
        this.cells = Cells.read(memory, memory.field(header, CELLS), ranks);
        this.extents = CellExtents.read(memory, memory.field(header, EXTENTS));
        this.columns = Lines.read(memory, memory.field(header, COLUMN_LINES), X);
        this.rows = Lines.read(memory, memory.field(header, ROW_LINES), Y);
        this.columnsAt = memory.field(header, COLUMN_TABLE);
        this.rowsAt = memory.field(header, ROW_TABLE);
    }

    @Override
    public void search(Gatherer gatherer, RankBox box) throws IOException {
        PointList points = cells.points();
        if (points.misses(box) || gatherer.isDone()) {
            return;
        }
        Memory memory = gatherer.memory;
        Span across = columns.span(memory, box);
        Span innerColumns = across.inner();
        Span up = rows.span(memory, box);
        Span innerRows = up.inner();
        int others = filteredAxes(box);
        if (innerColumns.size() > 0) {
            for (int row = innerRows.first(); row < innerRows.end() && !gatherer.isDone(); row++) {
                for (int column = innerColumns.first(); column < innerColumns.end(); column++) {
                    int cell = row * columns.strips() + column;
                    cells.visit(gatherer, cell, box, others, 1, extents.extent(memory, cell));
                }
            }
        }
        // The corners go with the strips that run the long way of the box.
        if (points.share(box, Y) < points.share(box, X)) {
            cutRows(gatherer, up, across, box);
            if (innerRows.size() > 0) {
                cutColumns(gatherer, across, innerRows, rows.clip(memory, box, innerRows));
            }
        } else {
            cutColumns(gatherer, across, up, box);
            if (innerColumns.size() > 0) {
                cutRows(gatherer, up, innerColumns, columns.clip(memory, box, innerColumns));
            }
        }
    }

    private void cutColumns(Gatherer gatherer, Span across, Span up, RankBox box) throws IOException {
        if (across.cuts(across.first())) {
            column(gatherer, across.first(), up, box);
        }
        if (across.size() > 1 && across.lastCut()) {
            column(gatherer, across.end() - 1, up, box);
        }
    }

    private void cutRows(Gatherer gatherer, Span up, Span across, RankBox box) throws IOException {
        if (up.cuts(up.first())) {
            row(gatherer, up.first(), across, box);
        }
        if (up.size() > 1 && up.lastCut()) {
            row(gatherer, up.end() - 1, across, box);
        }
    }

    private void column(Gatherer gatherer, int column, Span up, RankBox box) throws IOException {
        Memory memory = gatherer.memory;
        int step = columns.strips();
        float share = columns.share(memory, box, column);
        if (columnsAt >= 0 && isWorthGrid(memory, column, step, up, share, box)) {
            child(memory, columnsAt, column * COLUMN_FIELDS, ranks).search(gatherer, box);
            return;
        }
        strip(gatherer, column, step, up, X, share, box);
    }

    private void row(Gatherer gatherer, int row, Span across, RankBox box) throws IOException {
        Memory memory = gatherer.memory;
        int start = row * columns.strips();
        float share = rows.share(memory, box, row);
        if (rowsAt >= 0 && isWorthGrid(memory, start, 1, across, share, box)) {
            RankColumn[] transposed = ranks.clone();
            transposed[X] = ranks[Y];
            transposed[Y] = ranks[X];
            child(memory, rowsAt, row, transposed).search(gatherer, box.transposed());
        } else {
            strip(gatherer, start, 1, across, Y, share, box);
        }
    }

    /** Scans the cells of a strip within the z range. The box takes a share of its width on {@code axis}. */
    private void strip(Gatherer gatherer, int start, int step, Span along, int axis, float share, RankBox box)
            throws IOException {
        int cut = filteredAxes(box) | 1 << axis;
        for (int i = along.first(); i < along.end() && !gatherer.isDone(); i++) {
            int cell = start + i * step;
            int axes = along.cuts(i) ? cut | 1 << X | 1 << Y : cut;
            cells.visit(gatherer, cell, box, axes, share, extents.extent(gatherer.memory, cell));
        }
    }

    /** Whether a strip's own grid, with its smaller cells, is less work than scanning the strip's cells here. */
    private boolean isWorthGrid(Memory memory, int start, int step, Span along, float share, RankBox box)
            throws IOException {
        int points = cells.pointsInRange(memory, start + along.first() * step, along.size(), step, box);
        return points * Costs.POINT > Costs.CELL * (4 + along.size() * FINER * share);
    }

    /** The axes between y and z on which a box may leave out a point. */
    private int filteredAxes(RankBox box) {
        int z = cells.points().z();
        return z == 2 ? 0 : cells.points().cutAxes(box) & ~(1 << X | 1 << Y | 1 << z);
    }

    private Grid child(Memory memory, long table, int field, RankColumn[] itsRanks) throws IOException {
        return new Grid(memory, Damage.checkPart(memory.field(table, field), header), itsRanks);
    }

    @Override
    public float cost(Memory memory, RankBox box) {
        PointList points = cells.points();
        float wide = points.share(box, X) * columns.strips();
        float high = points.share(box, Y) * rows.strips();
        float met = Math.min(wide + 1, columns.strips()) * Math.min(high + 1, rows.strips());
        float cut = met - Math.max(0, wide - 1) * Math.max(0, high - 1);
        float slice = points.share(box, points.z()) * points.size() / cells.count();
        float scanned = Costs.POINT * slice;
        float finer = Math.min(scanned, scanned / FINER + Costs.CELL * FINER / 2);
        float edge = ((columnsAt >= 0 ? finer : scanned) + (rowsAt >= 0 ? finer : scanned)) / 2;
        float filtered = filteredAxes(box) == 0 ? 0 : Costs.POINT * slice * wide * high;
        return Costs.CELL * (4 + met) + cut * edge + filtered;
    }
}
