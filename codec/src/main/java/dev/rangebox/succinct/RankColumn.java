package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Arrays;

/**
 * One coordinate of a list of points, laid out for vector scans.
 *
 * <p>Values are distances from the least, split into an array of their high 16 bits and, if they are wider, an array
 * of the remaining low bits, one byte each. A scan compares the high parts, and reads a low part only where the high
 * part equals that of a bound. Values span at most 24 bits.
 *
 * <p>Its fields stand in its owner's header: the least value, one past the greatest, and the addresses of the high and
 * the low parts.
 */
public record RankColumn(int min, int limit, long highAt, long lowAt, int lowBits) {
    /** The number of header fields that a column takes. */
    public static final int FIELDS = 4;

    /** Writes the first {@code count} values, at least one, and sets the header fields from {@code at} on. */
    public static void write(Output out, int[] values, int count, long[] header, int at) throws IOException {
        int min = Integer.MAX_VALUE;
        int max = 0;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, values[i]);
            max = Math.max(max, values[i]);
        }
        int lowBits = lowBits(min, max + 1);
        header[at] = min;
        header[at + 1] = max + 1L;
        header[at + 2] = out.startArray((long) count * Short.BYTES);
        for (int i = 0; i < count; i++) {
            out.putShort((values[i] - min) >>> lowBits);
        }
        header[at + 3] = out.position();
        for (int i = 0; lowBits > 0 && i < count; i++) {
            out.putByte((values[i] - min) & ((1 << lowBits) - 1));
        }
    }

    /** The column whose fields start at field {@code at} of a header. */
    public static RankColumn read(Memory memory, long header, int at) throws IOException {
        int min = memory.intField(header, at);
        int limit = memory.intField(header, at + 1);
        return new RankColumn(
                min, limit, memory.field(header, at + 2), memory.field(header, at + 3), lowBits(min, limit));
    }

    private static int lowBits(int min, int limit) {
        return Math.max(0, PackedArray.bitsFor(limit - 1L - min) - Short.SIZE);
    }

    /** The value at an index. */
    public int get(Memory memory, int index) throws IOException {
        int high = memory.getShort(highAt + 2L * index) << lowBits;
        return min + (lowBits == 0 ? high : high | memory.getByte(lowAt + index));
    }

    /** Whether the value at an index is at least {@code from} and less than {@code to}. */
    public boolean isWithin(Memory memory, int index, int from, int to) throws IOException {
        int least = min + (memory.getShort(highAt + 2L * index) << lowBits);
        int past = least + (1 << lowBits);
        if (past <= from || least >= to) {
            return false;
        }
        if (least >= from && past <= to) {
            return true;
        }
        int value = least + memory.getByte(lowAt + index);
        return value >= from && value < to;
    }

    /** The first index from {@code from} to {@code to} whose value is at least the target. They must be sorted. */
    public int ceiling(Memory memory, int from, int to, int target) throws IOException {
        if (target <= min || target >= limit) {
            return target <= min ? from : to;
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
        int first = Math.max(from, min) - min;
        int last = Math.min(to, limit) - 1 - min;
        if (first > last) {
            Arrays.fill(masks, 0, words, 0);
            return;
        }
        int firstHigh = first >> lowBits;
        int lastHigh = last >> lowBits;
        // Only a high part that a bound cuts through leaves a doubt.
        int edge = from > min ? firstHigh : lastHigh;
        int otherEdge = to < limit ? lastHigh : edge;
        long doubtful = memory.retainShorts(highAt + 2L * start, firstHigh, lastHigh, edge, otherEdge, masks, words);
        for (; lowBits != 0 && doubtful != 0; doubtful &= doubtful - 1) {
            int word = Long.numberOfTrailingZeros(doubtful);
            int index = start + word * Long.SIZE;
            long lanes = masks[word] & memory.shortsAtEdge(highAt + 2L * index, edge, otherEdge);
            masks[word] &= ~outside(memory, index, lanes, from, to);
        }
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
