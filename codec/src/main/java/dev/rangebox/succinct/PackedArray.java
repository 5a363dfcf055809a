package dev.rangebox.succinct;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * Non-negative integers of one width in bits, lowest bit first. Reading one is a single unaligned load, with no
 * reader object for each thread as Lucene's packed readers need.
 *
 * <p>It has no header. Its handle, the address times 256 plus the width, stands in its owner's header.
 */
public record PackedArray(long at, int bits) implements IntSequence {
    /** The widest value that one 8-byte load can hold at any bit offset. */
    static final int MAX_BITS = 56;

    /** The array that a handle stands for. */
    public static PackedArray of(long handle) {
        return new PackedArray(handle >>> 8, (int) handle & 0xFF);
    }

    /** The bits that the values from zero to {@code max} need: none if that is zero. */
    public static int bitsFor(long max) {
        return Long.SIZE - Long.numberOfLeadingZeros(max);
    }

    /** Writes the first {@code count} values as narrow as they allow, and returns the handle. */
    public static long write(Output out, int[] values, int count) throws IOException {
        int any = 0;
        for (int i = 0; i < count; i++) {
            any |= values[i];
        }
        int bits = bitsFor(any);
        long at = out.startArray((long) count * bits / Byte.SIZE);
        for (int i = 0; i < count; i++) {
            out.putBits(values[i], bits);
        }
        out.endBits();
        return handle(at, bits);
    }

    static long handle(long at, int bits) {
        return at << 8 | bits;
    }

    /** The value at an index, if values have at most 31 bits. */
    @Override
    public int get(Memory memory, int index) throws IOException {
        return (int) getLong(memory, index);
    }

    /** Copies values of at most 28 bits, each plus {@code base}. One load gives two. */
    @Override
    public void copy(Memory memory, int from, int count, int base, int[] target, int offset) throws IOException {
        int mask = (1 << bits) - 1;
        long bit = (long) from * bits;
        int i = offset;
        for (int last = offset + count - 1; i < last; i += 2, bit += 2L * bits) {
            long word = memory.getLong(at + (bit >>> 3)) >>> (bit & 7);
            target[i] = base + ((int) word & mask);
            target[i + 1] = base + ((int) (word >>> bits) & mask);
        }
        if (count % 2 != 0) {
            target[i] = base + get(memory, from + count - 1);
        }
    }

    /** The first index from {@code from} to {@code to} whose value is at least the target. They must be sorted. */
    public int ceiling(Memory memory, int from, int to, long target) throws IOException {
        int length = to - from;
        for (; length > 1; length -= length >>> 1) {
            int half = length >>> 1;
            from += half & (int) ((getLong(memory, from + half - 1) - target) >> 63);
        }
        return length == 1 && getLong(memory, from) < target ? from + 1 : from;
    }

    /** The value at an index. */
    public long getLong(Memory memory, int index) throws IOException {
        long bit = (long) index * bits;
        return memory.getLong(at + (bit >>> 3)) >>> (bit & 7) & ((1L << bits) - 1);
    }

    @Override
    public void load(Loads loads, Memory memory, int index) {
        loads.add(memory, at + (long) index * bits / Byte.SIZE);
    }
}
