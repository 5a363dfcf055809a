package dev.rangebox.cells;

import dev.rangebox.cells.RowScanner.Take;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the best values of each cell by scanning zones from the most promising on, until the best that a zone holds can
 * improve no cell. At worst that is every zone.
 */
record ZoneSearch(RowScanner scanner, CellCounts counts) {
    /** With more cells, finding the one that is worst off takes longer than scanning a zone. */
    private static final int MAX_WATCHED = CodeColumn.ZONE;

    /** Finds an extreme in a range of rows that have been counted. */
    void findExtreme(Extreme extreme, int from, int to) throws IOException {
        int firstZone = from / CodeColumn.ZONE;
        int lastZone = (to - 1) / CodeColumn.ZONE;
        int promising = firstZone;
        int promise = 0;
        for (int zone = firstZone; zone <= lastZone; zone++) {
            int best = extreme.bestInZone(zone);
            promising = best > promise ? zone : promising;
            promise = Math.max(promise, best);
        }
        scan(promising, from, to, 0, extreme);
        int worst = extreme.worstCounted(counts);
        int scansBetweenLooks = 1 + counts.places() / MAX_WATCHED;
        for (int zone = firstZone, scans = 0; zone <= lastZone && worst < promise; zone++) {
            if (zone != promising && extreme.bestInZone(zone) > worst) {
                scan(zone, from, to, 0, extreme);
                worst = ++scans % scansBetweenLooks == 0 ? extreme.worstCounted(counts) : worst;
            }
        }
    }

    /** Finds the leaders in a range of rows, and counts only the rows that it looks at. */
    void findBest(BestRows best, int from, int to) throws IOException {
        int firstZone = from / CodeColumn.ZONE;
        long[] zones = new long[(to - 1) / CodeColumn.ZONE - firstZone + 1];
        for (int i = 0; i < zones.length; i++) {
            zones[i] = (long) best.promiseOf(firstZone + i) << Integer.SIZE | (firstZone + i);
        }
        Arrays.sort(zones);
        int[] watched = zones.length == 1 ? new int[0] : possiblePlaces();
        int worst = 0;
        for (int i = zones.length - 1; i >= 0 && zones[i] >>> Integer.SIZE >= worst; i--) {
            scan((int) zones[i], from, to, 1, best);
            worst = watched.length == 0 ? 0 : Integer.MAX_VALUE;
            for (int place : watched) {
                worst = Math.min(worst, best.scores[place]);
            }
        }
    }

    /** The places that some row of the table may have, or none if they are too many to watch. */
    private int[] possiblePlaces() throws IOException {
        if (counts.isHashed() || counts.places() > MAX_WATCHED) {
            return new int[0];
        }
        int[] possible = new int[counts.places()];
        int size = 0;
        for (int place = 1; place < counts.places(); place++) {
            boolean occurs = true;
            for (int axis = 0; occurs && axis < counts.axes.size(); axis++) {
                CodeClasses classes = counts.axes.get(axis);
                CodeColumn values = classes.values;
                int index = counts.classAt(place, axis);
                occurs = !values.countsRows()
                        || values.rowsBelow(classes.end(index)) > values.rowsBelow(classes.first(index));
            }
            possible[size] = place;
            size += occurs ? 1 : 0;
        }
        return Arrays.copyOf(possible, size);
    }

    private void scan(int zone, int from, int to, int sign, Tally tally) throws IOException {
        int start = zone * CodeColumn.ZONE;
        scanner.scan(Math.max(from, start), Math.min(to, start + CodeColumn.ZONE), Take.LIVE, sign, List.of(tally));
    }
}
