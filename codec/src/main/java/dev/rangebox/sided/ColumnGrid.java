package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * The grid of one node of a {@link ColumnTree}: items 1, 3 and 4 of section 3.1. It finds the points of some whole
 * columns whose rank on the other axis, their height, is in a range. The whole rows of that range go to the set G and to
 * the cells' z-sorted lists, and the two cut rows to {@link RowGrids}. It takes O(1 + k) probes and O(1) words a point.
 *
 * <p>The cells follow each other row after row. A point's index in that order is its <i>place</i>.
 *
 * <p>Header: the handles of the points' z by place and of each cell's first place, the address of G, and the fields of
 * the rows' grids. The number of points and of columns are the node's.
 */
final class ColumnGrid {
    private static final int ZS = 0;
    private static final int CELL_STARTS = 1;
    private static final int MINIMA = 2;
    private static final int ROW_GRIDS = 3;

    private final Memory memory;
    private final long header;
    private final int size;
    private final int columns;
    private final PackedArray zs;
    private final PackedArray cellStarts;

    ColumnGrid(Memory memory, long header, int size, int columns) throws IOException {
        this.memory = memory;
        this.header = header;
        this.size = size;
        this.columns = columns;
        this.zs = PackedArray.of(memory.field(header, ZS));
        this.cellStarts = PackedArray.of(memory.field(header, CELL_STARTS));
    }

    /** Writes the grid of points in rank space, whose columns are {@code 2^widthBits} wide, and returns the header. */
    static long write(Output out, SidedShape shape, int[] along, int[] heights, int[] zs, int widthBits)
            throws IOException {
        int size = zs.length;
        int columns = Math.ceilDiv(size, 1 << widthBits);
        int rows = Math.ceilDiv(size, 1 << shape.rowBits());
        int[] cellOf = new int[size];
        int[] starts = new int[columns * rows + 1];
        for (int i = 0; i < size; i++) {
            cellOf[i] = (heights[i] >>> shape.rowBits()) * columns + (along[i] >>> widthBits);
            starts[cellOf[i] + 1]++;
        }
        for (int cell = 1; cell < starts.length; cell++) {
            starts[cell] += starts[cell - 1];
        }
        int zBits = PackedArray.bitsFor(zs[size - 1]) + 1;
        long[] header = new long[ROW_GRIDS + RowGrids.FIELDS];
        header[CELL_STARTS] = PackedArray.write(out, starts, starts.length);
        header[MINIMA] = out.position();
        new CellMinima(columns, rows, zBits).write(out, cellOf, zs, new Interval(0, size));

        int[] places = cellOf;
        for (int i = 0; i < size; i++) {
            places[i] = starts[cellOf[i]]++;
        }
        header[ZS] = PackedArray.write(out, ZOrder.placed(zs, places), size);
        RowGrids.write(out, shape, places, heights, zs, zBits, header, ROW_GRIDS);
        return out.header(header);
    }

    void search(NodeSearch search, Interval across, Interval heights) throws IOException {
        int rowBits = search.shape.rowBits();
        Interval whole = heights.wholeStrips(rowBits);
        if (!whole.isEmpty()) {
            new CellMinima(columns, Math.ceilDiv(size, 1 << rowBits), zs.bits() + 1)
                    .visit(search, memory.field(header, MINIMA), across, whole, (column, row) -> {
                        Interval cell = places(row, Interval.strip(column, 0));
                        for (int place = cell.from(); place < cell.to() && search.offer(zs.get(memory, place)); ) {
                            place++;
                        }
                    });
        }
        Interval met = heights.metStrips(rowBits);
        if (met.equals(whole) || met.isEmpty()) {
            return;
        }
        RowGrids rows = new RowGrids(search, header, ROW_GRIDS, size, zs);
        if (!whole.contains(met.from())) {
            rows.search(met.from(), places(met.from(), across), heights);
        }
        if (met.length() > 1 && !whole.contains(met.to() - 1)) {
            rows.search(met.to() - 1, places(met.to() - 1, across), heights);
        }
    }

    /** The places of the points of some cells of a row. */
    private Interval places(int row, Interval across) throws IOException {
        return new Interval(
                cellStarts.get(memory, row * columns + across.from()),
                cellStarts.get(memory, row * columns + across.to()));
    }
}
