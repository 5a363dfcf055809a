package dev.rangebox.aggregate;

import dev.rangebox.succinct.RankColumn;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** Adds rows of a table to their cells, a zone at a time and a column at a time. */
final class RowScanner {
    /** Which rows of a range to take. */
    enum Take {
        LIVE,
        DELETED
    }

    private static final int ZONE = CodeColumn.ZONE;
    private static final int WORDS = ZONE / Long.SIZE;
    private static final int POLL_MASK = 63;

    /** With fewer rows than this in a word, reading each is quicker than comparing all 64. */
    private static final int ROWS_FOR_LANES = 6;

    /** Listing a row and gathering its code takes as long as copying so many codes in a run. */
    private static final int CODES_FOR_GATHERED = 4;

    private final TablePlan plan;
    private final CellCounts counts;
    private final long @Nullable [] deleted;
    private final List<DeletedRows> layers;
    private final Guard guard;
    private final long[] masks = new long[WORDS];
    private final Scratch scratch;
    private int zones;

    /** Arrays for one zone's worth of anything. */
    static final class Scratch {
        final int[] rows = new int[ZONE];
        final int[] codes = new int[ZONE];
        final int[] places = new int[ZONE];
        final long[] cells = new long[ZONE];
        final long[] numbers = new long[ZONE];
    }

    /** A scanner that knows the deleted rows as bits, or in layers. Only bits let it take the deleted rows alone. */
    RowScanner(
            TablePlan plan,
            CellCounts counts,
            @Nullable FixedBitSet deleted,
            List<DeletedRows> layers,
            Scratch scratch,
            Guard guard) {
        this.layers = layers;
        this.plan = plan;
        this.counts = counts;
        this.deleted = deleted == null ? null : deleted.getBits();
        this.scratch = scratch;
        this.guard = guard;
    }

    /**
     * Adds a range of rows, or takes them away if the sign is negative.
     *
     * @param sign 1, -1, or 0 to leave the counts of rows alone
     * @param lanes a bit for each lane to add to
     */
    void scan(int from, int to, Take take, int sign, long lanes) throws IOException {
        if (take == Take.DELETED && deleted == null) {
            return;
        }
        for (int start = from & -Long.SIZE; start < to && from < to; start += ZONE) {
            int size = Math.min(ZONE, to - start);
            int words = RankColumn.fill(masks, size);
            masks[0] &= start < from ? -1L << from : -1L;
            for (int word = 0; deleted != null && word < words; word++) {
                masks[word] &= deleted[start / Long.SIZE + word] ^ (take == Take.LIVE ? -1L : 0);
            }
            for (int i = 0; take == Take.LIVE && i < layers.size(); i++) {
                layers.get(i).clear(start, masks, words);
            }
            scanZone(start, words, size, sign, lanes);
            if ((++zones & POLL_MASK) == 0) {
                guard.proceed(0);
            }
        }
    }

    private void scanZone(int start, int words, int size, int sign, long lanes) throws IOException {
        boolean inLanes = bitCount(words) >= ROWS_FOR_LANES * words;
        boolean onlyCounts = lanes == 0 && !plan.isHashed();
        CodeClasses lastAxis = null;
        int axesRead = 0;
        for (CodeClasses axis : plan.classes) {
            boolean checked = inLanes && axis.laneRanges() > 0;
            if (checked) {
                axis.retain(start, masks, words);
            }
            if (TablePlan.isRead(axis, checked)) {
                lastAxis = axis;
                axesRead++;
            }
        }
        int count = bitCount(words);
        if (count == 0 || (onlyCounts && axesRead == 0)) {
            counts.rows[1] += sign * count;
        } else if (onlyCounts && axesRead == 1 && lastAxis != null && isDense(lastAxis, count, size)) {
            lastAxis.column.read(start, size, scratch.codes);
            lastAxis.count(scratch.codes, masks, words, sign, counts.rows);
        } else {
            addRows(start, words, count, count == size, inLanes, sign, lanes);
        }
    }

    private static boolean isDense(CodeClasses axis, int count, int size) {
        return !axis.isSearched() && count * CODES_FOR_GATHERED >= size;
    }

    private void addRows(int start, int words, int count, boolean whole, boolean inLanes, int sign, long lanes)
            throws IOException {
        if (!whole) {
            listRows(start, words);
        }
        Arrays.fill(scratch.cells, 0, count, 0);
        for (CodeClasses axis : plan.classes) {
            if (TablePlan.isRead(axis, inLanes && axis.laneRanges() > 0)) {
                read(axis.column, whole, start, count);
                axis.addDigits(scratch.codes, count, scratch.cells);
            }
        }
        int[] places = scratch.places;
        counts.place(scratch.cells, 0, count, places);
        int[] rows = counts.rows;
        for (int i = 0; sign != 0 && i < count; i++) {
            rows[places[i]] += sign;
        }
        int lastRead = -1;
        for (long rest = lanes; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            Lane lane = plan.lanes.get(index);
            if (lane.columnIndex != lastRead) {
                read(lane.column, whole, start, count);
                lastRead = lane.columnIndex;
            }
            lane.numbers(scratch.codes, count, scratch.numbers);
            counts.add(index, lane.isExtreme(), places, scratch.numbers, count, sign);
        }
    }

    private void read(CodeColumn column, boolean whole, int start, int count) throws IOException {
        if (whole) {
            column.read(start, count, scratch.codes);
        } else {
            column.gather(scratch.rows, count, scratch.codes);
        }
    }

    private int bitCount(int words) {
        int count = 0;
        for (int word = 0; word < words; word++) {
            count += Long.bitCount(masks[word]);
        }
        return count;
    }

    private void listRows(int start, int words) {
        int[] rows = scratch.rows;
        int count = 0;
        for (int word = 0; word < words; word++) {
            int base = start + word * Long.SIZE;
            for (long bits = masks[word]; bits != 0; bits &= bits - 1) {
                rows[count++] = base + Long.numberOfTrailingZeros(bits);
            }
        }
    }
}
