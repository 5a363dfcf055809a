package dev.rangebox.io;

import java.io.IOException;

/**
 * The bytes of one block of a file, little-endian, addressed from zero. Every probe of a structure goes through here.
 *
 * <p>The comparisons of 64 values at once are plain loops in this class, and vector instructions where the bytes are
 * mapped. They may read up to {@link Output#PADDING} bytes past the end of an array.
 */
public abstract class Memory {
    /** The unsigned byte at an address. */
    public abstract int getByte(long at) throws IOException;

    /** The unsigned 16-bit value at an address. */
    public abstract int getShort(long at) throws IOException;

    /** The 32-bit value at an address. */
    public abstract int getInt(long at) throws IOException;

    /** The 64-bit value at an address. */
    public abstract long getLong(long at) throws IOException;

    /** Whether reads are likely to wait for the disk, so that a search should {@link #prefetch} first. */
    public boolean mayBeCold() {
        return false;
    }

    /** Starts to fetch some bytes, and does not wait for them. */
    public void prefetch(long at, long bytes) throws IOException {}

    /** One field of a {@link Output#header header}. */
    public final long field(long header, int index) throws IOException {
        return getLong(header + (long) index * Long.BYTES);
    }

    /** One field of a header that holds a size or a rank. */
    public final int intField(long header, int index) throws IOException {
        return Math.toIntExact(field(header, index));
    }

    /** Bit i tells whether the i-th of 64 unsigned bytes is from {@code min} to {@code max}. Needs min ≤ max. */
    public long bytesBetween(long at, int min, int max) throws IOException {
        return lanesBetween(at, Byte.SIZE, min, max);
    }

    /** Bit i tells whether the i-th of 64 unsigned shorts is from {@code min} to {@code max}. Needs min ≤ max. */
    public long shortsBetween(long at, int min, int max) throws IOException {
        return lanesBetween(at, Short.SIZE, min, max);
    }

    /**
     * The same for 64 values of three or four bytes, which are below 2^31. They are longer than the padding, so the
     * block must go on for 256 bytes from the address.
     */
    public long intsBetween(long at, int width, int min, int max) throws IOException {
        long inside = 0;
        int mask = mask(width);
        for (int lane = 0; lane < Long.SIZE; lane++) {
            int value = getInt(at + (long) lane * width) & mask;
            inside |= (long) (~((value - min) | (max - value)) >>> 31) << lane;
        }
        return inside;
    }

    /** Copies unsigned values of one to four bytes into the places from {@code from} to {@code to}. */
    public void widen(long at, int width, int[] target, int from, int to) throws IOException {
        int mask = mask(width);
        int bits = width * Byte.SIZE;
        int i = from;
        for (; i + 1 < to; i += 2, at += 2L * width) {
            long both = getLong(at);
            target[i] = (int) both & mask;
            target[i + 1] = (int) (both >>> bits) & mask;
        }
        if (i < to) {
            target[i] = getInt(at) & mask;
        }
    }

    /** Copies so many bytes. */
    public byte[] bytes(long at, int length) throws IOException {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) getByte(at + i);
        }
        return bytes;
    }

    /** The greatest value of one to four bytes, taken without sign. */
    public static int mask(int width) {
        return -1 >>> (Integer.SIZE - width * Byte.SIZE);
    }

    /**
     * Compares runs of 64 unsigned shorts, at most 64 runs, and clears the bits of the masks for those that are not from
     * {@code min} to {@code max}. Needs min ≤ max.
     *
     * @return a bit for each mask that kept a short equal to {@code edge} or {@code otherEdge}
     */
    public long retainShorts(long at, int min, int max, int edge, int otherEdge, long[] masks, int words)
            throws IOException {
        long atEdge = 0;
        for (int word = 0; word < words; word++, at += 2 * Long.SIZE) {
            masks[word] &= masks[word] == 0 ? 0 : shortsBetween(at, min, max);
            if (masks[word] != 0 && (masks[word] & shortsAtEdge(at, edge, otherEdge)) != 0) {
                atEdge |= 1L << word;
            }
        }
        return atEdge;
    }

    /** Bit i tells whether the i-th of 64 unsigned shorts has one of two values. */
    public final long shortsAtEdge(long at, int edge, int otherEdge) throws IOException {
        return shortsBetween(at, edge, edge) | (edge == otherEdge ? 0 : shortsBetween(at, otherEdge, otherEdge));
    }

    private long lanesBetween(long at, int width, int min, int max) throws IOException {
        long inside = 0;
        int laneMask = (1 << width) - 1;
        for (int lane = 0; lane < Long.SIZE; at += Long.BYTES) {
            long word = getLong(at);
            for (int shift = 0; shift < Long.SIZE; shift += width, lane++) {
                int value = (int) (word >>> shift) & laneMask;
                inside |= (long) (~((value - min) | (max - value)) >>> 31) << lane;
            }
        }
        return inside;
    }

    /** A mask of the first {@code count} of 64 lanes: all of them if the count is greater. Needs count ≥ 1. */
    public static long firstLanes(int count) {
        return -1L >>> (Long.SIZE - Math.min(count, Long.SIZE));
    }
}
