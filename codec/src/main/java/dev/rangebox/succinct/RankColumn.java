package dev.rangebox.succinct;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One coordinate of a list of points, laid out for vector scans.
 *
 * <p>Values are distances from the least, split into an array of their high 16 bits and, if they are wider, an array
 * of the remaining low bits, one byte each. A scan compares the high parts, and reads a low part only where the high
 * part equals that of a bound. Values span at most 24 bits.
 *
 * <p>Two forms take less. A <i>coarse</i> column has no low parts, and finds the few values that it needs whole in
 * another column. The <i>identity</i>, in which each value is its index, stores nothing.
 *
 * <p>Its fields stand in its owner's header: the least value, one past the greatest, and the addresses of the high and
 * the low parts, each -1 if absent.
 */
public record RankColumn(
        int min,
        int limit,
        long highAt,
        long lowAt,
        int lowBits,
        @Nullable Source source) implements IntSequence {
    /** The number of header fields that a column takes. */
    public static final int FIELDS = 4;

    private static final int MIN = 0;
    private static final int LIMIT = 1;
    private static final int HIGH = 2;
    private static final int LOW = 3;
    private static final long ABSENT = -1;

    /** Where a coarse column finds a whole value: in {@code values}, at the place that {@code places} has for it. */
    public record Source(IntSequence places, RankColumn values) {}

    /** The column of so many values that are each their index. */
    public static RankColumn identity(int count) {
        return new RankColumn(0, count, ABSENT, ABSENT, 0, null);
    }

    /** Writes the first {@code count} values, at least one, and sets the header fields from {@code at} on. */
    public static void write(Output out, int[] values, int count, long[] header, int at) throws IOException {
        write(out, values, count, header, at, -1);
    }

    /** The same, but the column is coarse if on average at most {@code maxDoubts} values share a high part. */
    public static void write(Output out, int[] values, int count, long[] header, int at, int maxDoubts)
            throws IOException {
        int min = Integer.MAX_VALUE;
        int max = 0;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, values[i]);
            max = Math.max(max, values[i]);
        }
        int lowBits = lowBits(min, max + 1);
        header[at + MIN] = min;
        header[at + LIMIT] = max + 1L;
        header[at + HIGH] = ABSENT;
        header[at + LOW] = ABSENT;
        if (isIdentity(values, count)) {
            return;
        }
        header[at + HIGH] = out.startArray((long) count * Short.BYTES);
        out.putShorts(values, count, min, lowBits);
        if (lowBits > 0 && count / (((max - min) >>> lowBits) + 1) > maxDoubts) {
            header[at + LOW] = out.position();
            out.putLowBytes(values, count, min, lowBits);
        }
    }

    /** Whether each of the first {@code count} values is its index. */
    public static boolean isIdentity(int[] values, int count) {
        for (int i = 0; i < count; i++) {
            if (values[i] != i) {
                return false;
            }
        }
        return true;
    }

    /** The column whose fields start at field {@code at} of a header. If it may be coarse, give it a source next. */
    public static RankColumn read(Memory memory, long header, int at) throws IOException {
        int min = memory.intField(header, at + MIN);
        int limit = memory.intField(header, at + LIMIT);
        long highAt = memory.field(header, at + HIGH);
        int lowBits = highAt == ABSENT ? 0 : lowBits(min, limit);
        return new RankColumn(min, limit, highAt, memory.field(header, at + LOW), lowBits, null);
    }

    /** This column, with the {@link Source} that it needs if it is coarse. */
    public RankColumn withSource(IntSequence places, RankColumn values) {
        return lowBits > 0 && lowAt == ABSENT
                ? new RankColumn(min, limit, highAt, lowAt, lowBits, new Source(places, values))
                : this;
    }

    private static int lowBits(int min, int limit) {
        return Math.max(0, PackedArray.bitsFor(limit - 1L - min) - Short.SIZE);
    }

    /** Whether each value is its index. */
    public boolean isIdentity() {
        return highAt == ABSENT;
    }

    @Override
    public int get(Memory memory, int index) throws IOException {
        if (source == null) {
            return stored(memory, index);
        }
        RankColumn whole = source.values;
        int place = source.places.get(memory, index);
        if (whole.lowBits < lowBits) {
            return whole.stored(memory, place);
        }
        // The high part here and the low part there leave only one value.
        int least = least(memory, index);
        return least + ((whole.min + memory.getByte(whole.lowAt + place) - least) & ((1 << whole.lowBits) - 1));
    }

    /** The least value that has the high part at an index. */
    private int least(Memory memory, int index) throws IOException {
        return isIdentity() ? index : min + (memory.getShort(highAt + 2L * index) << lowBits);
    }

    @Override
    public void load(Loads loads, Memory memory, int index) {
        if (!isIdentity()) {
            loads.add(memory, highAt + 2L * index);
        }
    }

    /** Asks for what a comparison of some values reads, which is their high parts, 64 at a time. */
    public void load(Loads loads, Memory memory, int from, int to) {
        if (from < to && !isIdentity()) {
            loads.add(memory, highAt + 2L * from, 2L * ((to - from + Long.SIZE - 1) & -Long.SIZE));
        }
    }

    /** Asks for what {@link #isWithin} will read of the source, given the value's place there. */
    public void loadSource(Loads loads, Memory memory, int index, int place, int from, int to) throws IOException {
        if (source != null && source.values.lowBits >= lowBits) {
            int least = least(memory, index);
            if (least < from || least + (1 << lowBits) > to) {
                loads.add(memory, source.values.lowAt + place);
            }
        }
    }

    private int stored(Memory memory, int index) throws IOException {
        if (isIdentity()) {
            return index;
        }
        int high = memory.getShort(highAt + 2L * index) << lowBits;
        return min + (lowBits == 0 ? high : high | memory.getByte(lowAt + index));
    }

    /** Starts to fetch what a comparison of some values mostly reads. */
    public void prefetch(Memory memory, int from, int to) throws IOException {
        if (!isIdentity()) {
            memory.prefetch(highAt + 2L * from, 2L * (to - from));
        }
    }

    /** Two loads give four values. */
    @Override
    public void copy(Memory memory, int from, int count, int base, int[] target, int offset) throws IOException {
        int done = 0;
        if (source == null && !isIdentity()) {
            int least = base + min;
            for (; done + 4 <= count; done += 4) {
                long highs = memory.getLong(highAt + 2L * (from + done));
                int lows = lowBits == 0 ? 0 : memory.getInt(lowAt + from + done);
                for (int i = 0; i < 4; i++) {
                    int high = (int) (highs >>> (i * Short.SIZE)) & 0xFFFF;
                    target[offset + done + i] = least + (high << lowBits | (lows >>> (i * Byte.SIZE) & 0xFF));
                }
            }
        }
        for (; done < count; done++) {
            target[offset + done] = base + get(memory, from + done);
        }
    }

    /** Whether the value at an index is at least {@code from} and less than {@code to}. */
    public boolean isWithin(Memory memory, int index, int from, int to) throws IOException {
        int least = least(memory, index);
        int past = least + (1 << lowBits);
        if (past <= from || least >= to) {
            return false;
        }
        if (least >= from && past <= to) {
            return true;
        }
        int value = get(memory, index);
        return value >= from && value < to;
    }

    /** The first index from {@code from} to {@code to} whose value is at least the target. They must be sorted. */
    public int ceiling(Memory memory, int from, int to, int target) throws IOException {
        if (target <= min || target >= limit) {
            return target <= min ? from : to;
        }
        if (isIdentity()) {
            return Math.min(Math.max(target, from), to);
        }
        while (to - from > Long.SIZE) {
            int middle = (from + to) >>> 1;
            if (isWithin(memory, middle, 0, target)) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        int high = (target - min) >>> lowBits;
        if (high > 0 && from < to) {
            from += Long.bitCount(memory.shortsBetween(highAt + 2L * from, 0, high - 1) & Memory.firstLanes(to - from));
        }
        while (from < to && isWithin(memory, from, 0, target)) {
            from++;
        }
        return from;
    }

    /** Whether every value is at least {@code from} and less than {@code to}. */
    public boolean isCovered(int from, int to) {
        return from <= min && to >= limit;
    }

    /** The share of the values' span that a range takes. */
    public float share(int from, int to) {
        return Math.max(0, Math.min(to, limit) - Math.max(from, min)) / (float) (limit - min);
    }

    /**
     * Clears the bits of the values that are not at least {@code from} and less than {@code to}. Bit i of the first
     * {@code words} masks, at most 64, stands for index {@code start + i}.
     */
    public void retain(Memory memory, int start, long[] masks, int words, int from, int to) throws IOException {
        retain(memory, start, masks, words, from, to, null);
    }

    /** The same, but given {@code doubts}, a coarse column keeps the values that it would look up, and sets their bits there. */
    public void retain(Memory memory, int start, long[] masks, int words, int from, int to, long @Nullable [] doubts)
            throws IOException {
        int first = Math.max(from, min) - min;
        int last = Math.min(to, limit) - 1 - min;
        if (first > last) {
            Arrays.fill(masks, 0, words, 0);
            return;
        }
        if (isIdentity()) {
            for (int word = 0, index = start; word < words; word++, index += Long.SIZE) {
                masks[word] &= lanesBelow(last + 1 - index) & ~lanesBelow(first - index);
            }
            return;
        }
        int firstHigh = first >> lowBits;
        int lastHigh = last >> lowBits;
        if (doubts != null && source != null && firstHigh == lastHigh) {
            // The range is so thin that every value which it leaves is in doubt.
            for (int word = 0; word < words; word++) {
                long at = highAt + 2L * (start + word * Long.SIZE);
                masks[word] &= masks[word] == 0 ? 0 : memory.shortsBetween(at, firstHigh, firstHigh);
                doubts[word] |= masks[word];
            }
            return;
        }
        // Only a high part that a bound cuts through leaves a doubt.
        int edge = from > min ? firstHigh : lastHigh;
        int otherEdge = to < limit ? lastHigh : edge;
        long doubtful = memory.retainShorts(highAt + 2L * start, firstHigh, lastHigh, edge, otherEdge, masks, words);
        for (; lowBits != 0 && doubtful != 0; doubtful &= doubtful - 1) {
            int word = Long.numberOfTrailingZeros(doubtful);
            int index = start + word * Long.SIZE;
            long lanes = masks[word] & memory.shortsAtEdge(highAt + 2L * index, edge, otherEdge);
            if (doubts != null && source != null) {
                doubts[word] |= lanes;
            } else {
                masks[word] &= ~outside(memory, index, lanes, from, to);
            }
        }
    }

    /** A mask of the lanes before one, which may lie outside the 64. */
    public static long lanesBelow(int lane) {
        return lane <= 0 ? 0 : Memory.firstLanes(lane);
    }

    private long outside(Memory memory, int index, long doubtful, int from, int to) throws IOException {
        long outside = 0;
        for (; doubtful != 0; doubtful &= doubtful - 1) {
            int lane = Long.numberOfTrailingZeros(doubtful);
            int value = get(memory, index + lane);
            outside |= (long) (((value - from) | (to - 1 - value)) >>> 31) << lane;
        }
        return outside;
    }

    /** Sets the first {@code count} bits of the masks, at least one, and returns how many words they take. */
    public static int fill(long[] masks, int count) {
        int words = Math.ceilDiv(count, Long.SIZE);
        for (int word = 0; word < words; word++) {
            masks[word] = Memory.firstLanes(count - word * Long.SIZE);
        }
        return words;
    }
}
