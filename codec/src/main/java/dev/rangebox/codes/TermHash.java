package dev.rangebox.codes;

import org.apache.lucene.util.BytesRef;

/**
 * The hash that a HyperLogLog++ sketch takes of a term: the first half of MurmurHash3 x64 128, with seed zero.
 *
 * <p>A sketch of any precision looks only at the top 25 bits and at the number of zeros that lead the other 39. So a
 * hash can be kept in four bytes, and any long that agrees in those two stands for it.
 */
public final class TermHash {
    private static final int TOP_BITS = 25;
    private static final int REST_BITS = Long.SIZE - TOP_BITS;
    private static final int ZEROS_BITS = 6;

    private TermHash() {}

    public static long of(BytesRef term) {
        return Murmur3.of(term.bytes, term.offset, term.length).first();
    }

    /** What a sketch sees of a hash. */
    public static int shorten(long hash) {
        int zeros = Math.min(Long.numberOfLeadingZeros(hash << TOP_BITS), REST_BITS);
        return (int) (hash >>> REST_BITS) << ZEROS_BITS | zeros;
    }

    /** A long that stands for the hash that was shortened. */
    public static long restore(int kept) {
        return (long) (kept >>> ZEROS_BITS) << REST_BITS | (1L << (REST_BITS - 1)) >>> (kept & ((1 << ZEROS_BITS) - 1));
    }
}
