package dev.rangebox.benchmarks.workload;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.lucene.util.ArrayUtil;

/**
 * Finds the points of a box by scanning those of its narrowest range. It shares no code with any peer, so it is the
 * judge of all of them. Takes 20 bytes a point for each axis.
 */
final class Scan {
    private static final int CHUNK = 2048;

    private final long[][] columns;
    /** For each axis, the documents in the order of their keys. */
    private final int[][] docs = new int[DataSet.AXES][];
    /** {@code ranks[a][b][i]} is the rank on axis b of the document that has rank i on axis a. */
    private final int[][][] ranks = new int[DataSet.AXES][DataSet.AXES][];

    Scan(long[][] columns) {
        this.columns = columns;
        int[][] rankOfDoc = new int[DataSet.AXES][size()];
        IntStream.range(0, DataSet.AXES).parallel().forEach(axis -> docs[axis] = sort(columns[axis], rankOfDoc[axis]));
        IntStream.range(0, DataSet.AXES).parallel().forEach(a -> {
            for (int b = 0; b < DataSet.AXES; b++) {
                int[] rank = rankOfDoc[b];
                ranks[a][b] = Arrays.stream(docs[a]).map(doc -> rank[doc]).toArray();
            }
        });
    }

    private static int[] sort(long[] keys, int[] rankOfDoc) {
        long least = Arrays.stream(keys).min().orElse(0);
        int docBits = Integer.SIZE - Integer.numberOfLeadingZeros(keys.length);
        long[] packed = new long[keys.length];
        Arrays.setAll(packed, doc -> Math.multiplyExact(keys[doc] - least, 1L << docBits) | doc);
        Arrays.sort(packed);
        int[] sorted = new int[keys.length];
        for (int rank = 0; rank < sorted.length; rank++) {
            sorted[rank] = (int) (packed[rank] & ((1L << docBits) - 1));
            rankOfDoc[sorted[rank]] = rank;
        }
        return sorted;
    }

    int size() {
        return columns[0].length;
    }

    long[] column(int axis) {
        return columns[axis];
    }

    long keyAt(int axis, int rank) {
        return columns[axis][docs[axis][rank]];
    }

    /** The rank on {@code axis} of the point that has rank {@code point} on the first axis. */
    int rankOf(int point, int axis) {
        return ranks[0][axis][point];
    }

    /** How many keys of an axis are below {@code key}, or with {@code inclusive} not above it. */
    private int below(int axis, long key, boolean inclusive) {
        int low = 0;
        for (int high = size(); low < high; ) {
            int middle = (low + high) >>> 1;
            long found = keyAt(axis, middle);
            if (found < key || (inclusive && found == key)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Fills {@code hits} with the documents in a box with inclusive bounds. */
    void find(long[] min, long[] max, Hits hits) {
        int[] from = new int[min.length];
        int[] to = new int[min.length];
        int lead = 0;
        for (int axis = 0; axis < min.length; axis++) {
            from[axis] = below(axis, min[axis], false);
            to[axis] = below(axis, max[axis], true);
            lead = to[axis] - from[axis] < to[lead] - from[lead] ? axis : lead;
        }
        int count = 0;
        int[] misses = new int[CHUNK];
        for (int start = from[lead]; start < to[lead]; start += CHUNK) {
            int length = Math.min(CHUNK, to[lead] - start);
            Arrays.fill(misses, 0);
            for (int axis = 0; axis < min.length; axis++) {
                if (axis != lead) {
                    markMisses(ranks[lead][axis], start, length, from[axis], to[axis] - 1, misses);
                }
            }
            hits.docs = ArrayUtil.grow(hits.docs, count + length);
            count = keepHits(docs[lead], start, length, misses, hits.docs, count);
        }
        hits.count = count;
    }

    /** Sets the sign bit of {@code misses[i]} where a rank is out of bounds; has no branch, so it is vectorized. */
    private static void markMisses(int[] ranks, int start, int length, int first, int last, int[] misses) {
        for (int i = 0; i < length; i++) {
            misses[i] |= (ranks[start + i] - first) | (last - ranks[start + i]);
        }
    }

    private static int keepHits(int[] docs, int start, int length, int[] misses, int[] hits, int count) {
        int kept = count;
        for (int i = 0; i < length; i++) {
            hits[kept] = docs[start + i];
            kept += ~misses[i] >>> 31;
        }
        return kept;
    }

    /** A reusable list of documents. */
    static final class Hits {
        int[] docs = new int[0];
        int count;
    }
}
