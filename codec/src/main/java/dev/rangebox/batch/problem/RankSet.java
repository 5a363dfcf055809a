package dev.rangebox.batch.problem;

import dev.rangebox.sort.RadixSort;

/**
 * A set of ranks with predecessor and successor search: a trie whose nodes are 64-bit words.
 *
 * <p>Takes about a bit for each possible rank, and O(lg n / lg w) time an operation, which is at most four words for
 * 16M ranks. It stands in for the paper's van Emde Boas tree and its O(lg lg n).
 */
public final class RankSet {
    private final long[][] levels;

    public RankSet(int universe) {
        levels = new long[Math.max(1, Math.ceilDiv(RadixSort.bits(universe), 6))][];
        for (int level = 0; level < levels.length; level++) {
            levels[level] = new long[(int) ((long) universe >>> (6 * level + 6)) + 1];
        }
    }

    public void add(int rank) {
        int at = rank;
        for (long[] words : levels) {
            long before = words[at >>> 6];
            words[at >>> 6] = before | 1L << at;
            if (before != 0) {
                return;
            }
            at >>>= 6;
        }
    }

    public void remove(int rank) {
        int at = rank;
        for (long[] words : levels) {
            words[at >>> 6] &= ~(1L << at);
            if (words[at >>> 6] != 0) {
                return;
            }
            at >>>= 6;
        }
    }

    /** The greatest member below {@code rank}, or -1. */
    public int lower(int rank) {
        int at = rank;
        for (int level = 0; level < levels.length; level++) {
            long word = levels[level][at >>> 6] & ((1L << at) - 1);
            if (word != 0) {
                at = (at | 63) - Long.numberOfLeadingZeros(word);
                for (int below = level - 1; below >= 0; below--) {
                    at = (at << 6 | 63) - Long.numberOfLeadingZeros(levels[below][at]);
                }
                return at;
            }
            at >>>= 6;
        }
        return -1;
    }

    /** The least member that is at least {@code rank}, or -1. */
    public int ceiling(int rank) {
        int at = rank;
        long wanted = -1L;
        for (int level = 0; level < levels.length; level++) {
            long word = levels[level][at >>> 6] & wanted << at;
            if (word != 0) {
                at = (at & ~63) + Long.numberOfTrailingZeros(word);
                for (int below = level - 1; below >= 0; below--) {
                    at = (at << 6) + Long.numberOfTrailingZeros(levels[below][at]);
                }
                return at;
            }
            at >>>= 6;
            wanted = -2L;
        }
        return -1;
    }
}
