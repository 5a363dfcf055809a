package dev.rangebox.grid;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.RangeMinimum;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The set G of each cell's lowest point, which is item 3 of section 3.1, and each cell's highest point as well.
 *
 * <p>G is so small that it may take many times its size. With an index, every run of columns has its own range-minimum
 * structure over the rows. That finds the cells of a block that reach below some z in O(t) probes for each, and O(t)
 * more. Without an index, which suits grids of a few rows, a search reads the block's extents one by one.
 *
 * <p>Header: columns, rows, the address of the cells' 8-byte extents, and the header of the index or -1.
 */
record LowestPoints(
        int columns, int rows, long extentsAt, @Nullable RangeMinimum index) {
    private static final long EMPTY = -1L << 32 | Integer.MAX_VALUE;

    /** Receives cells by their number. */
    interface Visitor {
        void visit(int cell, long extent) throws IOException;
    }

    /** Writes the set, given each point's cell, and returns the header. */
    static long write(Output out, int[] zs, int[] cellOf, int columns, int rows, boolean indexed) throws IOException {
        long[] extents = new long[columns * rows];
        Arrays.fill(extents, EMPTY);
        for (int i = 0; i < zs.length; i++) {
            extents[cellOf[i]] = (long) zs[i] << 32 | Math.min(zs[i], lowest(extents[cellOf[i]]));
        }
        long index = -1;
        if (indexed) {
            int[] minima = new int[run(0, columns + 1) * rows];
            for (int row = 0; row < rows; row++) {
                for (int end = 1; end <= columns; end++) {
                    for (int first = end - 1, least = Integer.MAX_VALUE; first >= 0; first--) {
                        least = Math.min(least, lowest(extents[row * columns + first]));
                        minima[run(first, end) * rows + row] = least;
                    }
                }
            }
            index = RangeMinimum.write(out, i -> minima[i], minima.length);
        }
        return out.header(columns, rows, out.longs(extents, extents.length), index);
    }

    static LowestPoints read(Memory memory, long header) throws IOException {
        long index = memory.field(header, 3);
        return new LowestPoints(
                memory.intField(header, 0),
                memory.intField(header, 1),
                memory.field(header, 2),
                index < 0 ? null : RangeMinimum.read(memory, index));
    }

    /** Numbers the runs of columns, by their end and then by their start. */
    private static int run(int first, int end) {
        return end * (end - 1) / 2 + first;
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

    /** Visits the cells of a block whose lowest point is below {@code zTo}. */
    void below(Gatherer gatherer, Lines.Span across, int rowFrom, int rowTo, int zTo, Visitor visitor)
            throws IOException {
        RangeMinimum minima = index;
        while (rowFrom < rowTo && !gatherer.isDone()) {
            if (minima == null) {
                inRow(gatherer.memory, across, rowFrom++, zTo, visitor);
                continue;
            }
            int offset = run(across.first(), across.end()) * rows;
            int row = minima.find(gatherer.memory, offset + rowFrom, offset + rowTo) - offset;
            Damage.check(row >= rowFrom && row < rowTo, "a range minimum is outside its range");
            if (!inRow(gatherer.memory, across, row, zTo, visitor)) {
                return;
            }
            // Recursing into the shorter side keeps the stack shallow.
            if (row - rowFrom < rowTo - row) {
                below(gatherer, across, rowFrom, row, zTo, visitor);
                rowFrom = row + 1;
            } else {
                below(gatherer, across, row + 1, rowTo, zTo, visitor);
                rowTo = row;
            }
        }
    }

    private boolean inRow(Memory memory, Lines.Span across, int row, int zTo, Visitor visitor) throws IOException {
        boolean found = false;
        for (int cell = row * columns + across.first(); cell < row * columns + across.end(); cell++) {
            long extent = extent(memory, cell);
            if (lowest(extent) < zTo) {
                visitor.visit(cell, extent);
                found = true;
            }
        }
        return found;
    }
}
