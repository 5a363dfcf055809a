package dev.rangebox.codes;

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

    public static CodeArray of(long handle) {
        return new CodeArray(handle >>> WIDTH_BITS, (int) handle & ((1 << WIDTH_BITS) - 1));
    }

    /** The bytes that each of so many codes takes. */
    public static int widthFor(long codes) {
        return Math.ceilDiv(PackedArray.bitsFor(codes - 1), Byte.SIZE);
    }

    /** Writes the first {@code count} codes, at least one, and returns the handle. */
    public static long write(Output out, int[] codes, int count) throws IOException {
        int any = 0;
        int differing = 0;
        for (int i = 0; i < count; i++) {
            any |= codes[i];
            differing |= codes[i] ^ codes[0];
        }
        if (differing == 0) {
            return (long) codes[0] << WIDTH_BITS;
        }
        int width = widthFor(any + 1L);
        long at = out.startArray((long) count * width);
        for (int i = 0; i < count; i++) {
            out.putBits(codes[i], width * Byte.SIZE);
        }
        return at << WIDTH_BITS | width;
    }

    /** Copies a run of codes. */
    public void read(Memory memory, int from, int count, int[] codes) throws IOException {
        if (width == 0) {
            Arrays.fill(codes, 0, count, (int) at);
        } else {
            memory.widen(at + (long) from * width, width, codes, 0, count);
        }
    }

    /** Copies the codes at some indices. */
    public void gather(Memory memory, int[] indices, int count, int[] codes) throws IOException {
        if (width == 0) {
            Arrays.fill(codes, 0, count, (int) at);
            return;
        }
        int mask = Memory.mask(width);
        for (int i = 0; i < count; i++) {
            codes[i] = memory.getInt(at + (long) indices[i] * width) & mask;
        }
    }

    /** Bit i tells whether the code at {@code start + i} is in a half-open range. */
    public long within(Memory memory, int start, int from, int to) throws IOException {
        if (width == 0) {
            return from <= at && at < to ? -1 : 0;
        }
        int last = Math.min(to - 1, Memory.mask(width) & Integer.MAX_VALUE);
        if (from > last) {
            return 0;
        }
        long first = at + (long) start * width;
        return switch (width) {
            case Byte.BYTES -> memory.bytesBetween(first, from, last);
            case Short.BYTES -> memory.shortsBetween(first, from, last);
            default -> memory.intsBetween(first, width, from, last);
        };
    }
}
