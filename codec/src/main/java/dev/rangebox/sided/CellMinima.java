package dev.rangebox.sided;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * The set G of each cell's lowest point, which is item 3 of section 3.1, under a sparse table in two dimensions.
 *
 * <p>The lowest cell of any block of cells takes five probes, and splits the rest of the block in four. So the k cells
 * that reach below some z take O(1 + k). The table has lg(columns) · lg(rows) entries for each cell, which the paper
 * allows G.
 *
 * <p>The bytes are one run of bits, whose length follows from the other components. First come the cells from the lowest
 * to the highest, each as its z and its number; an empty one has a z of all ones. Then, for each span of 2^i columns and
 * each span of 2^j rows, comes the least place that one of those cells has in that order.
 *
 * @param zBits the bits of a z, enough for one more than the greatest
 */
record CellMinima(int columns, int rows, int zBits) {
    /** Receives the cells that reach low enough. */
    interface CellVisitor {
        void visit(int column, int row) throws IOException;
    }

    private record CellBlock(Interval columns, Interval rows, int z, int cell) {}

    /** The bytes that one set takes. */
    long bytes() {
        return tableOffset() + Math.ceilDiv((long) spans(columns) * spans(rows) * cellBits(), Byte.SIZE);
    }

    private long tableOffset() {
        return Math.ceilDiv((long) columns * rows * (zBits + cellBits()), Byte.SIZE);
    }

    private int cellBits() {
        return PackedArray.bitsFor((long) columns * rows - 1);
    }

    /** The number of spans of a power of two within a length. */
    private static int spans(int length) {
        return span(length, PackedArray.bitsFor(length), 0);
    }

    /** Numbers the spans by their length, {@code 2^level}, and then by their start. */
    private static int span(int length, int level, int start) {
        return level * (length + 1) - (1 << level) + 1 + start;
    }

    /** Writes the set of some points in order of z, given the cell of each, row after row, and its z. */
    void write(Output out, int[] cellOf, int[] zs, Interval points) throws IOException {
        int[] places = new int[columns * rows];
        Arrays.fill(places, -1);
        int placed = 0;
        for (int i = points.from(); i < points.to(); i++) {
            if (places[cellOf[i]] < 0) {
                places[cellOf[i]] = placed++;
                out.putBits((long) zs[i] << cellBits() | cellOf[i], zBits + cellBits());
            }
        }
        for (int cell = 0; cell < places.length; cell++) {
            if (places[cell] < 0) {
                places[cell] = placed++;
                out.putBits(((1L << zBits) - 1) << cellBits() | cell, zBits + cellBits());
            }
        }
        out.endBits();
        for (int width = 1; width <= columns; width *= 2) {
            for (int column = 0; column + width <= columns; column++) {
                writeColumnSpan(out, places, column, width);
            }
        }
        out.endBits();
    }

    /** Widens each row's entry at a column to {@code width} columns, and writes the least of each span of rows. */
    private void writeColumnSpan(Output out, int[] places, int column, int width) throws IOException {
        int[] least = new int[rows];
        for (int row = 0, cell = column; row < rows; row++, cell += columns) {
            places[cell] = Math.min(places[cell], places[cell + width / 2]);
            least[row] = places[cell];
        }
        int bits = cellBits();
        for (int height = 1; height <= rows; height *= 2) {
            for (int row = 0; row + height <= rows; row++) {
                least[row] = Math.min(least[row], least[row + height / 2]);
                out.putBits(least[row], bits);
            }
        }
    }

    /** Visits the cells of a block whose lowest point is of use: from the lowest up, if the search needs that. */
    void visit(NodeSearch search, long at, Interval across, Interval up, CellVisitor visitor) throws IOException {
        Queue<CellBlock> blocks =
                search.isRanked() ? new PriorityQueue<>(Comparator.comparingInt(CellBlock::z)) : new ArrayDeque<>();
        enqueue(search, at, across, up, blocks);
        for (CellBlock block = blocks.poll(); block != null && search.wants(block.z); block = blocks.poll()) {
            Interval column = Interval.strip(block.cell % columns, 0);
            Interval row = Interval.strip(block.cell / columns, 0);
            visitor.visit(column.from(), row.from());
            if (search.wants(block.z + 1)) {
                enqueue(search, at, block.columns, block.rows.before(row), blocks);
                enqueue(search, at, block.columns, block.rows.after(row), blocks);
                enqueue(search, at, block.columns.before(column), row, blocks);
                enqueue(search, at, block.columns.after(column), row, blocks);
            }
        }
    }

    private void enqueue(NodeSearch search, long at, Interval across, Interval up, Queue<CellBlock> blocks)
            throws IOException {
        if (across.isEmpty() || up.isEmpty()) {
            return;
        }
        Memory memory = search.memory;
        int level = PackedArray.bitsFor(across.length()) - 1;
        int place = leastPlace(memory, at, span(columns, level, across.from()), up);
        if (across.length() > 1 << level) {
            place = Math.min(place, leastPlace(memory, at, span(columns, level, across.to() - (1 << level)), up));
        }
        long lowest = new PackedArray(at, zBits + cellBits()).getLong(memory, place);
        int z = (int) (lowest >>> cellBits());
        int cell = (int) lowest & ((1 << cellBits()) - 1);
        Damage.check(
                across.contains(cell % columns) && up.contains(cell / columns), "a lowest cell is outside its block");
        if (z != (1 << zBits) - 1 && search.wants(z)) {
            blocks.add(new CellBlock(across, up, z, cell));
        }
    }

    private int leastPlace(Memory memory, long at, int columnSpan, Interval up) throws IOException {
        PackedArray table = new PackedArray(at + tableOffset(), cellBits());
        int level = PackedArray.bitsFor(up.length()) - 1;
        int first = columnSpan * spans(rows) + span(rows, level, up.from());
        int place = table.get(memory, first);
        int overlap = up.length() - (1 << level);
        return overlap == 0 ? place : Math.min(place, table.get(memory, first + overlap));
    }
}
