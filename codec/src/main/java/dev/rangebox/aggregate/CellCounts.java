package dev.rangebox.aggregate;

import java.util.Arrays;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.util.IntsRef;
import org.apache.lucene.util.LongsRef;
import org.jspecify.annotations.Nullable;

/**
 * The rows in each cell, and its number in each {@link Lane}. A cell is one class on each axis. Few cells have a place
 * each; many are given places as they turn up. Place zero takes the rows that the filter turns away.
 */
final class CellCounts {
    private static final int HASH_BYTES = 48;
    private static final int FIRST_PLACES = 256;

    private final @Nullable LongIntHashMap placeOfCell;
    private final Guard guard;
    private long[] cellOfPlace = LongsRef.EMPTY_LONGS;
    private int places;

    int[] rows = IntsRef.EMPTY_INTS;
    final long[][] lanes;

    /** Counts for so many cells, or for any number if that is negative. */
    CellCounts(int cells, int laneCount, Guard guard) {
        this.guard = guard;
        placeOfCell = cells < 0 ? new LongIntHashMap() : null;
        places = 1 + Math.max(0, cells);
        lanes = new long[laneCount][0];
        grow(cells < 0 ? FIRST_PLACES : places);
    }

    private void grow(int size) {
        long each = Integer.BYTES + (long) Long.BYTES * lanes.length + (placeOfCell == null ? 0 : HASH_BYTES);
        guard.proceed((size - rows.length) * each);
        rows = Arrays.copyOf(rows, size);
        Arrays.setAll(lanes, lane -> Arrays.copyOf(lanes[lane], size));
        cellOfPlace = Arrays.copyOf(cellOfPlace, placeOfCell == null ? 0 : size);
    }

    /** One past the last place in use. */
    int places() {
        return places;
    }

    long cellAt(int place) {
        return placeOfCell == null ? place - 1 : cellOfPlace[place];
    }

    /** The place of a cell, or zero if it has none or is negative. */
    int placeOf(long cell) {
        return placeOfCell == null ? fixedPlace(cell) : placeOfCell.getOrDefault(cell, 0);
    }

    /** The place of a cell where each has one. */
    static int fixedPlace(long cell) {
        return (int) ((cell + 1) & ~(cell >> 63));
    }

    /** Finds the places of some cells. It may replace the arrays of counts. */
    void place(long[] cells, int offset, int count, int[] found) {
        LongIntHashMap known = placeOfCell;
        if (known == null) {
            for (int i = 0; i < count; i++) {
                found[i] = fixedPlace(cells[offset + i]);
            }
            return;
        }
        if (places + count > rows.length) {
            grow(2 * (places + count));
        }
        for (int i = 0; i < count; i++) {
            long cell = cells[offset + i];
            int place = cell < 0 ? 0 : known.getOrDefault(cell, places);
            if (place == places) {
                known.put(cell, place);
                cellOfPlace[places++] = cell;
            }
            found[i] = place;
        }
    }

    /** Adds numbers to a lane of some places, with a sign; or keeps the greater, for an extreme. */
    void add(int lane, boolean extreme, int[] found, long[] numbers, int count, int sign) {
        long[] target = lanes[lane];
        if (extreme) {
            for (int i = 0; i < count; i++) {
                if (numbers[i] > target[found[i]]) {
                    target[found[i]] = numbers[i];
                }
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            target[found[i]] += sign * numbers[i];
        }
    }

    void clear() {
        Arrays.fill(rows, 0, places, 0);
        for (long[] lane : lanes) {
            Arrays.fill(lane, 0, places, 0);
        }
        if (placeOfCell != null) {
            // Clearing the table takes as long as it once was large.
            if (places < cellOfPlace.length / FIRST_PLACES) {
                Arrays.stream(cellOfPlace, 1, places).forEach(placeOfCell::remove);
            } else {
                placeOfCell.clear();
            }
            places = 1;
        }
    }
}
