package dev.rangebox.table;

import dev.rangebox.codes.CodeArray;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import java.io.IOException;
import java.util.stream.IntStream;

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

    /** The most columns that one of them sums: each takes {@link Addends#LANES} bits of a field. */
    public static final int MAX_SUMS = Long.SIZE / Addends.LANES;

    private final Memory memory;
    private final long header;
    private final Numbering numbering;
    private final long storedAxes;
    private final long axes;
    private final boolean hasEveryAxis;
    private final int combinations;
    private final int step;
    private final long lanes;
    private final long data;
    private final long stride;

    /** The column that a search has for each axis and each sum of some checkpoints, or -1 where it has none. */
    public static final class Numbering {
        static final Numbering OF_MAPPED_BOX = new Numbering(
                IntStream.range(0, Row.FIRST_METRIC).toArray(),
                IntStream.range(Row.FIRST_METRIC, Row.COLUMNS).toArray());

        private final int[] axes;
        private final int[] sums;

        public Numbering(int[] axes, int[] sums) {
            this.axes = axes;
            this.sums = sums;
        }

        /** The bit of a lane of a column, or zero. */
        long laneBit(int column, int lane) {
            int sum = indexOf(sums, column);
            return sum < 0 || sum >= MAX_SUMS ? 0 : Checkpoints.laneBit(sum, lane);
        }

        private static int indexOf(int[] columns, int column) {
            int index = columns.length - 1;
            while (index >= 0 && columns[index] != column) {
                index--;
            }
            return index;
        }
    }

    /** The checkpoints with a header, which speak of columns by a search's numbers. */
    public Checkpoints(Memory memory, long header, Numbering numbering) throws IOException {
        this.memory = memory;
        this.header = header;
        this.numbering = numbering;
        storedAxes = memory.field(header, AXES);
        combinations = memory.intField(header, COMBINATIONS);
        step = memory.intField(header, STEP);
        lanes = memory.field(header, LANES);
        data = memory.field(header, DATA);
        stride = (long) combinations * entryBytes(lanes);
        Damage.check(step > 0 && combinations > 0 && stride <= header, "checkpoints have the wrong size");
        long columns = 0;
        for (int axis = 0; axis < numbering.axes.length; axis++) {
            columns |= numbering.axes[axis] < 0 ? 0 : (storedAxes >>> axis & 1) << numbering.axes[axis];
        }
        axes = columns;
        hasEveryAxis = Long.bitCount(axes) == Long.bitCount(storedAxes);
    }

    static int entryBytes(long lanes) {
        return Integer.BYTES + Long.BYTES * Long.bitCount(lanes);
    }

    static long laneBit(int sum, int lane) {
        return 1L << (sum * Addends.LANES + lane);
    }

    /** A bit for the column of each of its axes. */
    public long axes() {
        return axes;
    }

    /** Whether the search has a column for each of its axes. Otherwise it is of no use to that search. */
    public boolean hasEveryAxis() {
        return hasEveryAxis;
    }

    long lanes() {
        return lanes;
    }

    Numbering numbering() {
        return numbering;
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
        long before = storedAxes & ((1L << Numbering.indexOf(numbering.axes, axis)) - 1);
        CodeArray.of(memory.field(header, FIELDS + Long.bitCount(before))).read(memory, from, count, codes);
    }

    /** Whether it sums a lane of a column. */
    public boolean sums(int column, int lane) {
        return (lanes & numbering.laneBit(column, lane)) != 0;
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
        long start = data + (long) combinations * entryBytes(lanes & (numbering.laneBit(column, lane) - 1));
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
