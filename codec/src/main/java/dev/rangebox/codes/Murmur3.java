package dev.rangebox.codes;

import org.apache.lucene.util.BitUtil;

/** Austin Appleby's MurmurHash3 x64 128, with seed zero. Not every release of Lucene offers it with that seed. */
public record Murmur3(long first, long second) {
    private static final long C1 = 0x87c37b91114253d5L;
    private static final long C2 = 0x4cf5ad432745937fL;
    private static final int BLOCK = 2 * Long.BYTES;

    public static Murmur3 of(byte[] bytes, int offset, int length) {
        long h1 = 0;
        long h2 = 0;
        int end = offset + length;
        int at = offset;
        for (; end - at >= BLOCK; at += BLOCK) {
            h1 ^= mixFirst((long) BitUtil.VH_LE_LONG.get(bytes, at));
            h1 = (Long.rotateLeft(h1, 27) + h2) * 5 + 0x52dce729;
            h2 ^= mixSecond((long) BitUtil.VH_LE_LONG.get(bytes, at + Long.BYTES));
            h2 = (Long.rotateLeft(h2, 31) + h1) * 5 + 0x38495ab5;
        }
        int middle = Math.min(at + Long.BYTES, end);
        h1 ^= mixFirst(tail(bytes, at, middle)) ^ length;
        h2 ^= mixSecond(tail(bytes, middle, end)) ^ length;
        h1 += h2;
        h2 = finish(h2 + h1);
        h1 = finish(h1) + h2;
        return new Murmur3(h1, h2 + h1);
    }

    /** Up to eight bytes, the lowest first. */
    private static long tail(byte[] bytes, int from, int to) {
        long word = 0;
        for (int at = to - 1; at >= from; at--) {
            word = word << Byte.SIZE | Byte.toUnsignedLong(bytes[at]);
        }
        return word;
    }

    private static long mixFirst(long word) {
        return Long.rotateLeft(word * C1, 31) * C2;
    }

    private static long mixSecond(long word) {
        return Long.rotateLeft(word * C2, 33) * C1;
    }

    private static long finish(long state) {
        long mixed = (state ^ state >>> 33) * 0xff51afd7ed558ccdL;
        mixed = (mixed ^ mixed >>> 33) * 0xc4ceb9fe1a85ec53L;
        return mixed ^ mixed >>> 33;
    }
}
