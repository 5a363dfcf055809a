package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * Coordinates of at most 24 bits that are compared 64 at a time, in a bounded number of probes whatever their values.
 *
 * <p>They are stored as bytes if they fit, or else as shorts, or else as shorts for their high 16 bits and bytes for the
 * rest. There is no header. The handle is an address times 256 plus the width in bits; for the third form, that address
 * holds the addresses of the shorts and of the bytes.
 */
record LaneColumn(int bits, long at, long lowAt) {
    private static final int HIGH = 0;
    private static final int LOW = 1;
    private static final int BYTE_MAX = 0xFF;

    /** Writes the first {@code count} values, and returns the handle. */
    static long write(Output out, int[] values, int count) throws IOException {
        int any = 0;
        for (int i = 0; i < count; i++) {
            any |= values[i];
        }
        int bits = PackedArray.bitsFor(any);
        long at = out.startArray(count);
        for (int i = 0; i < count; i++) {
            if (bits <= Byte.SIZE) {
                out.putByte(values[i]);
            } else {
                out.putShort(bits <= Short.SIZE ? values[i] : values[i] >>> (bits - Short.SIZE));
            }
        }
        if (bits > Short.SIZE) {
            long lowAt = out.position();
            for (int i = 0; i < count; i++) {
                out.putByte(values[i] & ((1 << (bits - Short.SIZE)) - 1));
            }
            at = out.header(at, lowAt);
        }
        return at << Byte.SIZE | bits;
    }

    /** Writes the lowest bits of each value at its place, and returns the handle. */
    static long writeLowBits(Output out, int[] values, int[] places, int bits) throws IOException {
        int[] moved = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            moved[places[i]] = values[i] & ((1 << bits) - 1);
        }
        return write(out, moved, moved.length);
    }

    static LaneColumn read(Memory memory, long handle) throws IOException {
        int bits = (int) handle & BYTE_MAX;
        long at = handle >>> Byte.SIZE;
        return bits <= Short.SIZE
                ? new LaneColumn(bits, at, -1)
                : new LaneColumn(bits, memory.field(at, HIGH), memory.field(at, LOW));
    }

    int get(Memory memory, int index) throws IOException {
        if (bits <= Byte.SIZE) {
            return memory.getByte(at + index);
        }
        int high = memory.getShort(at + (long) Short.BYTES * index);
        return bits <= Short.SIZE ? high : high << lowBits() | memory.getByte(lowAt + index);
    }

    /**
     * Clears bit i of a mask if the value at {@code start + i} is outside a range, as far as its high part tells. Few
     * lanes are left once every coordinate has done this, so {@link #retainExactly} comes last.
     */
    long retainRoughly(Memory memory, int start, long mask, Interval range) throws IOException {
        int greatest = (1 << bits) - 1;
        int min = Math.max(0, range.from());
        int max = Math.min(greatest, range.to() - 1);
        if (mask == 0 || min > max) {
            return 0;
        }
        if (min == 0 && max == greatest) {
            return mask;
        }
        return bits <= Byte.SIZE
                ? mask & memory.bytesBetween(at + start, min, max)
                : mask & memory.shortsBetween(at + (long) Short.BYTES * start, min >> lowBits(), max >> lowBits());
    }

    /** Clears the bits that {@link #retainRoughly} left in doubt, and whose values are outside the range. */
    long retainExactly(Memory memory, int start, long mask, Interval range) throws IOException {
        int lowMax = (1 << lowBits()) - 1;
        int min = Math.max(0, range.from());
        int max = Math.min(1 << bits, range.to()) - 1;
        if (mask != 0 && (min & lowMax) != 0) {
            mask &= ~matching(memory, start, mask, min >> lowBits(), 0, (min & lowMax) - 1);
        }
        if (mask != 0 && (max & lowMax) != lowMax) {
            mask &= ~matching(memory, start, mask, max >> lowBits(), (max & lowMax) + 1, lowMax);
        }
        return mask;
    }

    private int lowBits() {
        return Math.max(0, bits - Short.SIZE);
    }

    /** The lanes of a mask with the given high part, and a low part from {@code min} to {@code max}. */
    private long matching(Memory memory, int start, long mask, int high, int min, int max) throws IOException {
        mask &= memory.shortsBetween(at + (long) Short.BYTES * start, high, high);
        return mask == 0 ? 0 : mask & memory.bytesBetween(lowAt + start, min, max);
    }
}
