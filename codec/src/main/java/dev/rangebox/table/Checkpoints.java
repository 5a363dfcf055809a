package dev.rangebox.table;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import java.io.IOException;

/**
 * For each combination of codes that occurs in a few axes, the rows that have it before every {@link #step}-th row,
 * and the sums of the metrics' {@link Addends} over those rows.
 *
 * <p>This is the table of Lemma 2.3, with the combinations as its alphabet. It departs from the lemma in leaving out
 * the second level: a step is at least 16 rows for each combination, so the table takes at most a byte a row, and the
 * rows between a checkpoint and the true edge are scanned. The counts of all c combinations over any range of rows then
 * take O(c) probes, whatever its length.
 *
 * <p>The constants name the fields of the header. A {@link CodeArray} for each of its axes follows them.
 */
public final class Checkpoints {
    /** A bit for each of its axes. */
    static final int AXES = 0;

    static final int COMBINATIONS = 1;
    static final int STEP = 2;

    /** A bit for each lane of each metric that it sums: see {@link #laneBit}. */
    static final int LANES = 3;

    /** The address of the checkpoints after row zero. Each is the 4-byte counts, and then each lane's 8-byte sums. */
    static final int DATA = 4;

    static final int FIELDS = 5;

    private final Memory memory;
    private final long header;
    private final int axes;
    private final int combinations;
    private final int step;
    private final int lanes;
    private final long data;
    private final long stride;

    Checkpoints(Memory memory, long header) throws IOException {
        this.memory = memory;
        this.header = header;
        axes = memory.intField(header, AXES);
        combinations = memory.intField(header, COMBINATIONS);
        step = memory.intField(header, STEP);
        lanes = memory.intField(header, LANES);
        data = memory.field(header, DATA);
        stride = (long) combinations * entryBytes(lanes);
        Damage.check(step > 0 && combinations > 0 && stride <= header, "checkpoints have the wrong size");
    }

    static int entryBytes(int lanes) {
        return Integer.BYTES + Long.BYTES * Integer.bitCount(lanes);
    }

    static int laneBit(int column, int lane) {
        return 1 << ((column - Row.FIRST_METRIC) * Addends.LANES + lane);
    }

    /** A bit for each of its axes. */
    public int axes() {
        return axes;
    }

    int lanes() {
        return lanes;
    }

    public int combinations() {
        return combinations;
    }

    /** The rows from one checkpoint to the next. The last checkpoint is at the end of the rows. */
    public int step() {
        return step;
    }

    /** Copies the codes that a run of combinations have on one of its axes. */
    public void readCodes(int axis, int from, int count, int[] codes) throws IOException {
        CodeArray.of(memory.field(header, FIELDS + Integer.bitCount(axes & ((1 << axis) - 1))))
                .read(memory, from, count, codes);
    }

    /** Whether it sums a lane of a column. */
    public boolean sums(int column, int lane) {
        return column >= Row.FIRST_METRIC && (lanes & laneBit(column, lane)) != 0;
    }

    /** Sets {@code counts[i]} to the rows between two checkpoints that have {@code which[offset + i]}. */
    public void count(int first, int last, int[] which, int offset, int length, int[] counts) throws IOException {
        long to = data + (last - 1) * stride;
        for (int i = 0; i < length; i++) {
            counts[i] = memory.getInt(to + (long) Integer.BYTES * which[offset + i]);
        }
        long from = data + (first - 1) * stride;
        for (int i = 0; first > 0 && i < length; i++) {
            counts[i] -= memory.getInt(from + (long) Integer.BYTES * which[offset + i]);
        }
    }

    /** As {@link #count}, for a lane that it {@link #sums}. */
    public void sum(int column, int lane, int first, int last, int[] which, int offset, int length, long[] sums)
            throws IOException {
        long start = data + (long) combinations * entryBytes(lanes & (laneBit(column, lane) - 1));
        long to = start + (last - 1) * stride;
        for (int i = 0; i < length; i++) {
            sums[i] = memory.field(to, which[offset + i]);
        }
        long from = start + (first - 1) * stride;
        for (int i = 0; first > 0 && i < length; i++) {
            sums[i] -= memory.field(from, which[offset + i]);
        }
    }
}
