package dev.rangebox.benchmarks.workload;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A box with inclusive bounds, and the right answer to each work on each layout. */
public final class Question {
    private static final List<Layout> LAYOUTS = List.of(Layout.values());
    private static final List<Work> WORKS = List.of(Work.values());

    private final long[] min;
    private final long[] max;
    private final boolean descending;
    private final long[] answers = new long[LAYOUTS.size() * WORKS.size()];

    Question(long[] min, long[] max, boolean descending) {
        this.min = min;
        this.max = max;
        this.descending = descending;
    }

    public int axes() {
        return min.length;
    }

    /** The lower bounds; not a copy. */
    public long[] min() {
        return min;
    }

    /** The upper bounds; not a copy. */
    public long[] max() {
        return max;
    }

    public boolean constrains(int axis) {
        return min[axis] != Long.MIN_VALUE || max[axis] != Long.MAX_VALUE;
    }

    /** The order of {@link Work#TOP}. */
    public boolean descending() {
        return descending;
    }

    /** The number of points in the box, deleted or not. */
    public long hits() {
        return answer(Layout.ONE, Work.COUNT);
    }

    public long answer(Layout layout, Work work) {
        return answers[slot(layout, work)];
    }

    /** Works out every answer from the documents in the box, given in any order. */
    void solve(int[] docs, int count, long[] lastAxis) {
        // A loop of its own lets the cache misses overlap.
        long[] keys = new long[count];
        for (int i = 0; i < count; i++) {
            keys[i] = descending ? ~lastAxis[docs[i]] : lastAxis[docs[i]];
        }
        for (Layout layout : LAYOUTS) {
            Page top = new Page();
            Page first = new Page();
            long live = 0;
            long all = 0;
            long rare = 0;
            long common = 0;
            for (int i = 0; i < count; i++) {
                int doc = docs[i];
                if (layout.isLive(doc)) {
                    long digest = Work.addToSet(0, doc);
                    live++;
                    all += digest;
                    rare += digest & Mark.RARE.mask(doc);
                    common += digest & Mark.COMMON.mask(doc);
                    top.offer(keys[i], doc);
                    first.offer(0, doc);
                }
            }
            answers[slot(layout, Work.COLLECT)] = all;
            answers[slot(layout, Work.COUNT)] = live;
            answers[slot(layout, Work.TOP)] = top.digest();
            answers[slot(layout, Work.RARE)] = rare;
            answers[slot(layout, Work.COMMON)] = common;
            answers[slot(layout, Work.SEARCH)] = first.digest() + Math.min(live, Work.TOTAL_HITS_LIMIT);
        }
    }

    private static int slot(Layout layout, Work work) {
        return LAYOUTS.indexOf(layout) * WORKS.size() + WORKS.indexOf(work);
    }

    public void write(DataOutput out) throws IOException {
        out.writeBoolean(descending);
        for (long[] numbers : List.of(min, max, answers)) {
            for (long number : numbers) {
                out.writeLong(number);
            }
        }
    }

    public static Question read(DataInput in, int axes) throws IOException {
        Question question = new Question(new long[axes], new long[axes], in.readBoolean());
        for (long[] numbers : List.of(question.min, question.max, question.answers)) {
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = in.readLong();
            }
        }
        return question;
    }

    @Override
    public String toString() {
        return Arrays.toString(min) + " to " + Arrays.toString(max);
    }

    /** The lowest keys so far; of equal keys, the lower documents. */
    private static final class Page {
        private final long[] keys = new long[Work.PAGE + 1];
        private final int[] docs = new int[Work.PAGE + 1];
        private int size;

        void offer(long key, int doc) {
            if (size < Work.PAGE || beats(key, doc, size - 1)) {
                insert(key, doc);
            }
        }

        private boolean beats(long key, int doc, int place) {
            return key < keys[place] || (key == keys[place] && doc < docs[place]);
        }

        private void insert(long key, int doc) {
            int at = size;
            for (; at > 0 && beats(key, doc, at - 1); at--) {
                keys[at] = keys[at - 1];
                docs[at] = docs[at - 1];
            }
            keys[at] = key;
            docs[at] = doc;
            size = Math.min(size + 1, Work.PAGE);
        }

        long digest() {
            long digest = 0;
            for (int i = 0; i < size; i++) {
                digest = Work.addToList(digest, docs[i]);
            }
            return digest;
        }
    }
}
