package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * The z-sorted list of each cell of a grid, row after row: item 4 of section 3.1.
 *
 * <p>The paper reads a list from its start. A directory lets a range begin anywhere, and be counted without reading
 * it: z is cut into equal buckets, and the directory tells where each cell's list enters each bucket.
 *
 * <p>Header: the header of the {@link PointList}, the number of cells, the number of buckets, the log of their width,
 * and the address of the directory: for each bucket and then for the end, a 4-byte position for each cell.
 */
record Cells(PointList points, int count, int buckets, int shift, long directoryAt) {
    private static final int POINTS = 0;
    private static final int COUNT = 1;
    private static final int BUCKETS = 2;
    private static final int SHIFT = 3;
    private static final int DIRECTORY = 4;

    private static final int BUCKET_POINTS = 48;

    /** Up to this many points, comparing z beats seeking both ends. */
    private static final int SHORT_RUN = 128;

    /** Writes the lists, given each point's cell, and returns the header. The cells become positions in the list. */
    static long write(Output out, GridPoints points, int[] cellOf, int count, int maxDoubts) throws IOException {
        int[] zs = points.zs();
        int span = zs[zs.length - 1] - zs[0];
        int shift = PackedArray.bitsFor(span / Math.max(1, zs.length / count / BUCKET_POINTS));
        int buckets = (span >>> shift) + 1;
        int[] next = new int[count + 1];
        for (int cell : cellOf) {
            next[cell + 1]++;
        }
        for (int cell = 1; cell < count; cell++) {
            next[cell] += next[cell - 1];
        }
        int[] directory = new int[(buckets + 1) * count];
        for (int bucket = 0, point = 0; bucket <= buckets; bucket++) {
            System.arraycopy(next, 0, directory, bucket * count, count);
            for (; point < zs.length && (zs[point] - zs[0]) >>> shift == bucket; point++) {
                cellOf[point] = next[cellOf[point]]++;
            }
        }
        long directoryAt = out.ints(directory, directory.length);
        return out.header(PointList.write(out, points, cellOf, maxDoubts), count, buckets, shift, directoryAt);
    }

    static Cells read(Memory memory, long header, RankColumn[] ranks) throws IOException {
        return new Cells(
                new PointList(memory, memory.field(header, POINTS), ranks),
                memory.intField(header, COUNT),
                memory.intField(header, BUCKETS),
                memory.intField(header, SHIFT),
                memory.field(header, DIRECTORY));
    }

    /**
     * Hands over the part of a cell that is in a box.
     *
     * @param axes the axes other than z on which the box cuts the cell
     * @param share about the share of the cell that those axes leave, or more
     * @param extent the cell's {@link CellExtents#extent extent} in z
     */
    void visit(Gatherer gatherer, int cell, RankBox box, int axes, float share, long extent) throws IOException {
        int z = points.z();
        int zFrom = Math.max(box.from(z), gatherer.zFrom());
        int zTo = Math.min(box.to(z), gatherer.zTo());
        int lowest = CellExtents.lowest(extent);
        int highest = CellExtents.highest(extent);
        if (lowest >= zTo || highest < zFrom || zFrom >= zTo) {
            return;
        }
        Memory memory = gatherer.memory;
        boolean cutBelow = zFrom > lowest;
        boolean cutAbove = zTo <= highest;
        int firstBucket = cutBelow ? bucket(zFrom) : 0;
        int lastBucket = cutAbove ? bucket(zTo - 1) : buckets - 1;
        int from = entry(memory, firstBucket, cell);
        int to = entry(memory, lastBucket + 1, cell);
        if (to - from <= SHORT_RUN) {
            if (from < to) {
                gatherer.take(new Run(points, from, to, box, cutBelow || cutAbove ? axes | 1 << z : axes, share));
            }
            return;
        }
        Run run = new Run(points, from, to, box, axes, share);
        if (cutBelow) {
            run.startAt(zFrom, entry(memory, firstBucket + 1, cell));
        }
        if (cutAbove) {
            run.endBefore(zTo, entry(memory, lastBucket, cell));
        }
        gatherer.take(run);
    }

    /** At least the number of points in a box's z range, over {@code cells} cells that are {@code step} apart. */
    int pointsInRange(Memory memory, int first, int cells, int step, RankBox box) throws IOException {
        RankColumn zs = points.column(points.z());
        int firstBucket = bucket(Math.max(zs.min(), box.from(points.z())));
        int lastBucket = bucket(Math.min(zs.limit(), box.to(points.z())) - 1);
        int sum = 0;
        for (int i = 0, cell = first; i < cells; i++, cell += step) {
            sum += entry(memory, lastBucket + 1, cell) - entry(memory, firstBucket, cell);
        }
        return sum;
    }

    private int bucket(int z) {
        return (z - points.column(points.z()).min()) >>> shift;
    }

    private int entry(Memory memory, int bucket, int cell) throws IOException {
        return memory.getInt(directoryAt + ((long) bucket * count + cell) * Integer.BYTES);
    }
}
