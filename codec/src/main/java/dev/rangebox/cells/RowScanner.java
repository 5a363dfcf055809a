package dev.rangebox.cells;

import dev.rangebox.selection.RowTest;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** Adds rows of a table to their cells, a strip at a time and a column at a time. */
final class RowScanner {
    /** Which rows of a range to take. */
    enum Take {
        LIVE,
        DELETED
    }

    private static final int POLL_MASK = 63;

    private final List<RowTest> tests;
    private final CellCounts counts;
    private final long @Nullable [] deleted;
    private final List<DeletedRows> layers;
    private final Meter meter;
    private int strips;

    /** A scanner that knows the deleted rows as bits, or in layers. Only bits let it take the deleted rows alone. */
    RowScanner(
            List<RowTest> tests,
            CellCounts counts,
            @Nullable FixedBitSet deleted,
            List<DeletedRows> layers,
            Meter meter) {
        this.tests = tests;
        this.counts = counts;
        this.deleted = deleted == null ? null : deleted.getBits();
        this.layers = layers;
        this.meter = meter;
    }

    /**
     * Adds a range of rows to some tallies, or takes them away if the sign is negative.
     *
     * @param sign 1, -1, or 0 to add to the tallies and leave the counts of rows alone
     */
    void scan(int from, int to, Take take, int sign, List<Tally> tallies) throws IOException {
        if (from >= to || (take == Take.DELETED && deleted == null)) {
            return;
        }
        Strip strip = Strip.ofThread();
        for (int start = from & -Long.SIZE; start < to; start += Strip.SIZE) {
            strip.startRun(start, Math.min(Strip.SIZE, to - start), null);
            strip.masks[0] &= start < from ? -1L << from : -1L;
            int passing = sift(strip, take);
            if (passing > 0) {
                add(strip, passing, sign, tallies);
            }
            if ((++strips & POLL_MASK) == 0) {
                meter.proceed(0);
            }
        }
    }

    /** Returns how many rows are left in. */
    private int sift(Strip strip, Take take) throws IOException {
        long[] masks = strip.masks;
        for (int word = 0; deleted != null && word < strip.words; word++) {
            masks[word] &= deleted[strip.start / Long.SIZE + word] ^ (take == Take.LIVE ? -1L : 0);
        }
        for (int i = 0; i < layers.size(); i++) {
            layers.get(i).clear(strip.start, masks, strip.words);
        }
        int passing = Strip.bitCount(masks, strip.words);
        for (int i = 0; i < tests.size() && passing > 0; i++) {
            tests.get(i).retain(strip, masks, meter);
            passing = Strip.bitCount(masks, strip.words);
        }
        return passing;
    }

    private void add(Strip strip, int passing, int sign, List<Tally> tallies) throws IOException {
        boolean oneCell = counts.places() == 2 && !counts.isHashed();
        if (oneCell) {
            counts.rows[1] += sign * passing;
            if (tallies.isEmpty()) {
                return;
            }
        }
        // Where most rows are in, reading them all in a run is quicker than gathering those.
        boolean gaps = passing < strip.count;
        if (gaps && (counts.isHashed() || 4 * passing < 3 * strip.count)) {
            strip.list();
            gaps = false;
        }
        counts.findPlaces(strip);
        if (gaps) {
            strip.clearPlaces();
        }
        strip.onePlace = oneCell && !gaps;
        if (sign != 0 && !oneCell) {
            counts.count(strip, sign);
        }
        for (int i = 0; i < tallies.size(); i++) {
            Tally tally = tallies.get(i);
            if (!(sign == 1 && tally instanceof Extreme extreme && extreme.cannotImprove(strip, counts))) {
                tally.add(strip, sign == 0 ? 1 : sign);
            }
        }
    }
}
