package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * The base structures of all the rows of a {@link ColumnGrid}: the bootstrapping of section 3.1, for one round.
 *
 * <p>A row is reduced to its own rank space, of places and heights, so a coordinate takes O(lg C·t) bits. It gets a
 * square grid of its own, with its own set G. The strips of that grid are so short that the cut ones, and the one that
 * holds a cell with a hit, are compared directly. A search takes O(1 + k) probes.
 *
 * <p>Rows have no headers, since all but the last have one size. Five fields stand in the grid's header: the {@link
 * RisingRuns} of the columns and of the rows, and the address of the rows' sets G, one after another.
 */
final class RowGrids {
    static final int FIELDS = 5;

    private static final int COLUMN_RUNS = 0;
    private static final int ROW_RUNS = 2;
    private static final int MINIMA = 4;

    private final NodeSearch search;
    private final int rowBits;
    private final int stripBits;
    private final Interval all;
    private final RisingRuns columnRuns;
    private final RisingRuns rowRuns;
    private final CellMinima minima;
    private final long minimaAt;

    RowGrids(NodeSearch search, long header, int firstField, int size, PackedArray zs) throws IOException {
        Memory memory = search.memory;
        this.search = search;
        this.rowBits = search.shape.rowBits();
        this.stripBits = search.shape.stripBits();
        this.all = new Interval(0, size);
        this.columnRuns = RisingRuns.read(memory, header, firstField + COLUMN_RUNS, zs);
        this.rowRuns = RisingRuns.read(memory, header, firstField + ROW_RUNS, zs);
        this.minima = minima(search.shape, zs.bits() + 1);
        this.minimaAt = memory.field(header, firstField + MINIMA);
    }

    private static CellMinima minima(SidedShape shape, int zBits) {
        int strips = 1 << (shape.rowBits() - shape.stripBits());
        return new CellMinima(strips, strips, zBits);
    }

    /** Writes the grids of points in order of z, and sets the fields of a header from {@code firstField} on. */
    static void write(
            Output out,
            SidedShape shape,
            int[] places,
            int[] heights,
            int[] zs,
            int zBits,
            long[] header,
            int firstField)
            throws IOException {
        int rowBits = shape.rowBits();
        int stripBits = shape.stripBits();
        int[] order = ZOrder.placesByStrip(places, stripBits);
        header[firstField + COLUMN_RUNS] = LaneColumn.writeLowBits(out, places, order, stripBits);
        header[firstField + COLUMN_RUNS + 1] = LaneColumn.writeLowBits(out, heights, order, rowBits);
        order = ZOrder.placesByStrip(heights, stripBits);
        header[firstField + ROW_RUNS] = LaneColumn.writeLowBits(out, places, order, rowBits);
        header[firstField + ROW_RUNS + 1] = LaneColumn.writeLowBits(out, heights, order, stripBits);

        CellMinima minima = minima(shape, zBits);
        int inRow = (1 << rowBits) - 1;
        order = ZOrder.placesByStrip(heights, rowBits);
        int[] cellOf = new int[zs.length];
        for (int i = 0; i < zs.length; i++) {
            cellOf[order[i]] =
                    ((heights[i] & inRow) >>> stripBits) * minima.columns() + ((places[i] & inRow) >>> stripBits);
        }
        int[] zsByRow = ZOrder.placed(zs, order);
        Interval all = new Interval(0, zs.length);
        header[firstField + MINIMA] = out.position();
        for (int row = 0; row < all.metStrips(rowBits).to(); row++) {
            minima.write(out, cellOf, zsByRow, Interval.strip(row, rowBits).within(all));
        }
    }

    /** Finds the points of a row that have one of some places in it, and one of the given heights. */
    void search(int row, Interval places, Interval anyHeights) throws IOException {
        int origin = row << rowBits;
        Interval heights = anyHeights.within(Interval.strip(row, rowBits));
        Interval across = places.wholeStrips(stripBits);
        Interval up = heights.wholeStrips(stripBits);
        if (across.isEmpty()) {
            scanColumns(origin, places, heights);
        } else if (up.isEmpty()) {
            scanRows(origin, places, heights);
        } else {
            int first = origin >>> stripBits;
            minima.visit(
                    search,
                    minimaAt + row * minima.bytes(),
                    across.minus(first),
                    up.minus(first),
                    (column, strip) -> scanRows(
                            origin,
                            Interval.strip(first + column, stripBits),
                            Interval.strip(first + strip, stripBits)));
            Interval innerHeights = up.scaled(stripBits);
            scanRows(origin, places, heights.before(innerHeights));
            scanRows(origin, places, heights.after(innerHeights));
            scanColumns(origin, places.before(across.scaled(stripBits)), innerHeights);
            scanColumns(origin, places.after(across.scaled(stripBits)), innerHeights);
        }
    }

    private void scanColumns(int origin, Interval places, Interval heights) throws IOException {
        Interval met = places.metStrips(stripBits);
        for (int strip = met.from(); strip < met.to(); strip++) {
            Interval run = Interval.strip(strip, stripBits).within(all);
            columnRuns.scan(search, run, run.from(), places.within(run), heights.minus(origin));
        }
    }

    private void scanRows(int origin, Interval places, Interval heights) throws IOException {
        Interval met = heights.metStrips(stripBits);
        for (int strip = met.from(); strip < met.to(); strip++) {
            Interval run = Interval.strip(strip, stripBits).within(all);
            rowRuns.scan(search, run, origin, places, heights.within(run).minus(run.from()));
        }
    }
}
