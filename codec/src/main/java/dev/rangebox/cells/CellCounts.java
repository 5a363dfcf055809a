package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodedRow;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.util.IntsRef;
import org.apache.lucene.util.LongsRef;
import org.jspecify.annotations.Nullable;

/**
 * The rows in each cell, and the places at which each {@link Tally} keeps its own for the cell. A cell's number has one
 * digit for the class in each column. Few cells have a place each; many are given places as they turn up. Place zero takes
 * the rows that are out.
 */
final class CellCounts {
    static final int HASHED_BYTES = 48;
    static final double MAX_CELLS = 0x1p60;

    /** Up to so many cells always have a place each. */
    private static final int FEW_CELLS = 1 << 12;

    private static final int MAX_PLACED_CELLS = 1 << 21;

    /** Hashing a row takes as long as sweeping so many places. */
    private static final int PLACES_FOR_ROW = 8;

    private static final int FIRST_PLACES = 256;
    private static final int[] ONES =
            IntStream.generate(() -> 1).limit(Strip.SIZE).toArray();

    final List<CodeClasses> axes;
    final List<Tally> tallies;
    int[] rows = IntsRef.EMPTY_INTS;

    private final long[] strides;
    private final @Nullable LongIntHashMap placeOfCell;
    private final Meter meter;
    private long[] cellOfPlace = LongsRef.EMPTY_LONGS;
    private int places;
    private final @Nullable CodeClasses lastAxis;

    // The places that differ from the one last described only on the last axis.
    private int runStart;
    private int runEnd;

    /** Counts for about so many rows at a time. */
    CellCounts(List<CodeClasses> axes, List<Tally> tallies, double expectedRows, Meter meter) {
        this.axes = axes;
        this.tallies = tallies;
        this.meter = meter;
        lastAxis = axes.isEmpty() ? null : axes.getLast();
        strides = new long[axes.size()];
        long cells = 1;
        for (int axis = axes.size() - 1; axis >= 0; axis--) {
            strides[axis] = cells;
            if ((double) cells * axes.get(axis).count() > MAX_CELLS) {
                throw new Budget.Exhausted("its buckets tell too many combinations of values apart");
            }
            cells *= axes.get(axis).count();
        }
        boolean hashed = isHashed((double) cells, expectedRows);
        placeOfCell = hashed ? new LongIntHashMap() : null;
        places = hashed ? 1 : 1 + (int) cells;
        grow(hashed ? FIRST_PLACES : places);
    }

    static boolean isHashed(double cells, double expectedRows) {
        return cells > Math.clamp(PLACES_FOR_ROW * expectedRows, FEW_CELLS, MAX_PLACED_CELLS);
    }

    boolean isHashed() {
        return placeOfCell != null;
    }

    private void grow(int size) {
        long each = Integer.BYTES + (placeOfCell == null ? 0 : HASHED_BYTES) + (long) Tally.BYTES * tallies.size();
        meter.proceed((size - rows.length) * each);
        rows = Arrays.copyOf(rows, size);
        cellOfPlace = Arrays.copyOf(cellOfPlace, placeOfCell == null ? 0 : size);
        for (Tally tally : tallies) {
            tally.grow(size);
        }
    }

    /** One past the last place in use. */
    int places() {
        return places;
    }

    /** The class that the cell at a place has on one axis. */
    int classAt(int place, int axis) {
        if (placeOfCell != null) {
            return (int) (cellOfPlace[place] / strides[axis] % axes.get(axis).count());
        }
        return axes.size() == 1
                ? place - 1
                : (place - 1) / (int) strides[axis] % axes.get(axis).count();
    }

    /** Gives a row, always the same, the codes that stand for the cell at a place. */
    void describe(int place, CodedRow row) {
        int last = strides.length - 1;
        // Places are mostly described in order, and then only the last digit moves.
        if (lastAxis != null && placeOfCell == null && place >= runStart && place < runEnd) {
            row.set(lastAxis.column, lastAxis.values, lastAxis.first(place - runStart));
            return;
        }
        for (int axis = 0; axis <= last; axis++) {
            CodeClasses classes = axes.get(axis);
            int index = classAt(place, axis);
            row.set(classes.column, classes.values, classes.first(index));
            runStart = place - index;
            runEnd = runStart + classes.count();
        }
    }

    /** The place of a cell, or zero if it has none or is negative. */
    int placeOf(long cell) {
        return cell < 0 ? 0 : placeOfCell == null ? (int) cell + 1 : placeOfCell.getOrDefault(cell, 0);
    }

    /** Works out the cell of each entry of a strip. */
    void findCells(Strip strip) throws IOException {
        long[] cells = strip.cells;
        Arrays.fill(cells, 0, strip.count, 0);
        for (int axis = 0; axis < strides.length; axis++) {
            int[] classes = classes(strip, axis, strip.weights);
            long stride = strides[axis];
            for (int i = 0; i < strip.count; i++) {
                cells[i] += classes[i] * stride;
            }
        }
    }

    private int[] classes(Strip strip, int axis, int[] target) throws IOException {
        CodeClasses classes = axes.get(axis);
        return classes.classify(strip.codes(classes.column, classes.values), strip.count, target);
    }

    /** Works out the place of each row of a strip. It may replace the arrays of counts. */
    void findPlaces(Strip strip) throws IOException {
        int count = strip.count;
        int[] found = strip.places;
        if (placeOfCell != null) {
            findCells(strip);
            place(strip.cells, 0, count, found);
            return;
        }
        boolean started = false;
        for (int axis = 0; axis < strides.length; axis++) {
            if (axes.get(axis).count() > 1 && started) {
                addDigits(classes(strip, axis, strip.weights), (int) strides[axis], count, found);
            } else if (axes.get(axis).count() > 1) {
                setDigits(classes(strip, axis, strip.weights), (int) strides[axis], count, found);
                started = true;
            }
        }
        if (!started) {
            System.arraycopy(ONES, 0, found, 0, count);
        }
    }

    private static void setDigits(int[] classes, int stride, int count, int[] places) {
        for (int i = 0; i < count; i++) {
            places[i] = 1 + classes[i] * stride;
        }
    }

    private static void addDigits(int[] classes, int stride, int count, int[] places) {
        for (int i = 0; i < count; i++) {
            places[i] += classes[i] * stride;
        }
    }

    /** Finds the places of some cells. It may replace the arrays of counts. */
    void place(long[] cells, int offset, int count, int[] found) {
        LongIntHashMap known = placeOfCell;
        if (known == null) {
            for (int i = 0; i < count; i++) {
                found[i] = (int) cells[offset + i] + 1;
            }
            return;
        }
        if (places + count > rows.length) {
            grow(2 * (places + count));
        }
        for (int i = 0; i < count; i++) {
            long cell = cells[offset + i];
            int place = known.getOrDefault(cell, places);
            if (place == places) {
                known.put(cell, place);
                cellOfPlace[places++] = cell;
            }
            found[i] = place;
        }
    }

    /** Counts each entry of a strip at its place, or takes it away if the sign is negative. */
    void count(Strip strip, int sign) {
        int[] target = rows;
        int[] found = strip.places;
        for (int i = 0, count = strip.count; i < count; i++) {
            target[found[i]] += sign;
        }
    }

    /** Forgets which cell has which place. Every place must have been emptied. */
    void forgetPlaces() {
        if (placeOfCell == null) {
            return;
        }
        // Clearing the table takes as long as it once was large.
        if (places < cellOfPlace.length / FIRST_PLACES) {
            Arrays.stream(cellOfPlace, 1, places).forEach(placeOfCell::remove);
        } else {
            placeOfCell.clear();
        }
        places = 1;
    }
}
