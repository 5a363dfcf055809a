package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Arrays;

/**
 * The least and the greatest z of each cell. The least are the set G of section 3.1, item 3; a grid has so few cells
 * that a search reads them one by one.
 *
 * <p>Header: columns, rows, and the address of the cells' 8-byte extents.
 */
record CellExtents(long extentsAt) {
    private static final int EXTENTS = 2;
    private static final long EMPTY = -1L << 32 | Integer.MAX_VALUE;

    /** Writes the set, given each point's cell, and returns the header. */
    static long write(Output out, int[] zs, int[] cellOf, int columns, int rows) throws IOException {
        long[] extents = new long[columns * rows];
        Arrays.fill(extents, EMPTY);
        for (int i = 0; i < zs.length; i++) {
            extents[cellOf[i]] = (long) zs[i] << 32 | Math.min(zs[i], lowest(extents[cellOf[i]]));
        }
        return out.header(columns, rows, out.longs(extents, extents.length));
    }

    static CellExtents read(Memory memory, long header) throws IOException {
        return new CellExtents(memory.field(header, EXTENTS));
    }

    /** A cell's highest z in the upper half, and its lowest in the lower. If it is empty, no range meets those. */
    long extent(Memory memory, int cell) throws IOException {
        return memory.field(extentsAt, cell);
    }

    static int lowest(long extent) {
        return (int) extent;
    }

    static int highest(long extent) {
        return (int) (extent >> 32);
    }
}
