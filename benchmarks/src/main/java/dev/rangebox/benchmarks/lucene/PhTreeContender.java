package dev.rangebox.benchmarks.lucene;

import ch.ethz.globis.phtree.PhTree;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import java.util.Arrays;
import java.util.LongSummaryStatistics;

/**
 * The PH-tree at its best: every axis is scaled to the same width, so that the tree splits them evenly; points go in
 * along the Z curve, so that neighbours are near on the heap; and one iterator serves all queries.
 */
final class PhTreeContender implements Contender {
    private static final int KEY_BITS = 62;

    private final long[] least;
    private final long[] most;
    private final int[] shifts;
    private final PhTree.PhQuery<int[]> cursor;

    PhTreeContender(long[][] columns, int axes) {
        least = new long[axes];
        most = new long[axes];
        shifts = new int[axes];
        for (int axis = 0; axis < axes; axis++) {
            LongSummaryStatistics range = Arrays.stream(columns[axis]).summaryStatistics();
            least[axis] = range.getMin();
            most[axis] = range.getMax();
            shifts[axis] = Long.numberOfLeadingZeros(most[axis] - least[axis]) - (Long.SIZE - KEY_BITS);
        }
        long[] order = new long[columns[0].length];
        Arrays.setAll(order, doc -> zOrder(columns, doc) << Integer.SIZE | doc);
        Arrays.sort(order);
        PhTree<int[]> tree = PhTree.create(axes);
        for (long entry : order) {
            int doc = (int) entry;
            long[] key = new long[axes];
            Arrays.setAll(key, axis -> scale(axis, columns[axis][doc]));
            int[] equal = tree.put(key, new int[] {doc});
            if (equal != null) {
                int[] docs = Arrays.copyOf(equal, equal.length + 1);
                docs[equal.length] = doc;
                tree.put(key, docs);
            }
        }
        cursor = tree.query(new long[axes], new long[axes]);
    }

    /** Clamping loses nothing, since every box holds a point. */
    private long scale(int axis, long key) {
        return (Math.clamp(key, least[axis], most[axis]) - least[axis]) << shifts[axis];
    }

    /** The leading bits of all axes, interleaved; at most 30 of them. */
    private long zOrder(long[][] columns, int doc) {
        int axes = shifts.length;
        int bits = 30 / axes;
        long code = 0;
        for (int axis = 0; axis < axes; axis++) {
            long leading = scale(axis, columns[axis][doc]) >>> (KEY_BITS - bits);
            for (int bit = 0; bit < bits; bit++) {
                code |= (leading >>> bit & 1) << (bit * axes + axes - 1 - axis);
            }
        }
        return code;
    }

    @Override
    public long answer(Work work, Question box) {
        long[] min = new long[box.axes()];
        long[] max = new long[box.axes()];
        for (int axis = 0; axis < min.length; axis++) {
            min[axis] = scale(axis, box.min()[axis]);
            max[axis] = scale(axis, box.max()[axis]);
        }
        cursor.reset(min, max);
        long answer = 0;
        while (cursor.hasNext()) {
            int[] docs = cursor.nextValue();
            if (work == Work.COUNT) {
                answer += docs.length;
            } else {
                for (int doc : docs) {
                    answer = Work.addToSet(answer, doc);
                }
            }
        }
        return answer;
    }
}
