package dev.rangebox.table;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/**
 * Codes of one width in whole bytes, so that a scan compares 64 of them in a few vector instructions. The width is zero
 * if every code is the same.
 *
 * <p>It has no header. Its handle is eight times the address plus the width, or eight times the one code.
 */
public record CodeArray(long at, int width) {
    private static final int WIDTH_BITS = 3;

    static CodeArray of(long handle) {
        return new CodeArray(handle >>> WIDTH_BITS, (int) handle & ((1 << WIDTH_BITS) - 1));
    }

    /** The bytes that each of so many codes takes. */
    static int widthFor(int codes) {
        return Math.ceilDiv(PackedArray.bitsFor(codes - 1L), Byte.SIZE);
    }

    /** Writes the first {@code count} codes, at least one, and returns the handle. */
    static long write(Output out, int[] codes, int count) throws IOException {
        int any = 0;
        int differing = 0;
        for (int i = 0; i < count; i++) {
            any |= codes[i];
            differing |= codes[i] ^ codes[0];
        }
        if (differing == 0) {
            return (long) codes[0] << WIDTH_BITS;
        }
        int width = widthFor(any + 1);
        long at = out.startArray((long) count * width);
        for (int i = 0; i < count; i++) {
            out.putBits(codes[i], width * Byte.SIZE);
        }
        return at << WIDTH_BITS | width;
    }

    /** Copies a run of codes. */
    public void read(Memory memory, int from, int count, int[] codes) throws IOException {
        long start = at + (long) from * width;
        switch (width) {
            case 0 -> Arrays.fill(codes, 0, count, (int) at);
            case Byte.BYTES -> {
                for (int i = 0; i < count; i++) {
                    codes[i] = memory.getByte(start + i);
                }
            }
            case Short.BYTES -> {
                for (int i = 0; i < count; i++) {
                    codes[i] = memory.getShort(start + 2L * i);
                }
            }
            default -> {
                int mask = mask();
                for (int i = 0; i < count; i++) {
                    codes[i] = memory.getInt(start + (long) i * width) & mask;
                }
            }
        }
    }

    void gather(Memory memory, int[] indices, int count, int[] codes) throws IOException {
        if (width == 0) {
            Arrays.fill(codes, 0, count, (int) at);
            return;
        }
        int mask = mask();
        for (int i = 0; i < count; i++) {
            codes[i] = memory.getInt(at + (long) indices[i] * width) & mask;
        }
    }

    boolean hasLanes() {
        return width <= Short.BYTES;
    }

    /** Bit i tells whether the code at {@code start + i} is in a half-open range. Needs {@link #hasLanes}. */
    long within(Memory memory, int start, int from, int to) throws IOException {
        if (width == 0) {
            return from <= at && at < to ? -1 : 0;
        }
        int last = Math.min(to - 1, mask());
        if (from > last) {
            return 0;
        }
        return width == Byte.BYTES
                ? memory.bytesBetween(at + start, from, last)
                : memory.shortsBetween(at + 2L * start, from, last);
    }

    private int mask() {
        return -1 >>> (Integer.SIZE - width * Byte.SIZE);
    }
}
