package dev.rangebox.rank;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.LongHeap;

/** Keeps the few accepted points with the least ranks on one axis, or the greatest. */
public final class BestRanks {
    private static final int MAX_WINDOW_HITS = 1 << 16;

    private final int axis;
    private final boolean descending;
    private final int size;
    private final Filter filter;
    private final LongHeap worstFirst;

    /** Tells which points may take a place. */
    public interface Filter {
        boolean accepts(int slot) throws IOException;
    }

    public BestRanks(int axis, boolean descending, int size, Filter filter) {
        this.axis = axis;
        this.descending = descending;
        this.size = size;
        this.filter = filter;
        this.worstFirst = new LongHeap(Math.min(size, 64));
    }

    public int axis() {
        return axis;
    }

    public boolean descending() {
        return descending;
    }

    /** The number of places. */
    public int size() {
        return size;
    }

    /** The least rank that could still take a place. */
    public int from() {
        return descending && isFull() ? rank(worstFirst.top()) + 1 : 0;
    }

    /** One past the greatest rank that could still take a place. */
    public int to() {
        return !descending && isFull() ? rank(worstFirst.top()) : Integer.MAX_VALUE;
    }

    /** Gives a point a place, if its rank earns one and the filter accepts it. */
    public void offer(int rank, int slot) throws IOException {
        if (rank >= from() && rank < to() && filter.accepts(slot)) {
            long entry = (long) (descending ? rank : ~rank) << 32 | slot;
            if (isFull()) {
                worstFirst.updateTop(entry);
            } else {
                worstFirst.push(entry);
            }
        }
    }

    /** Whether every place is taken. */
    public boolean isFull() {
        return worstFirst.size() == size;
    }

    /** The slots that hold a place, in no order. */
    public int[] slots() {
        int[] slots = new int[worstFirst.size()];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = (int) worstFirst.get(i + 1);
        }
        return slots;
    }

    /**
     * Lists a box that promises to hold about as few points as there are places, where no bound would cut a search short.
     *
     * @return false if it may hold or does hold many more, and nothing was offered
     */
    public boolean takeAllIfFew(Memory memory, RangeIndex index, RankBox box, RankColumn ranks) throws IOException {
        if (box.share(ranks.limit()) * ranks.limit() > windowHits() / 2.0) {
            return false;
        }
        Hits hits = Hits.atMost(windowHits());
        index.search(memory, box, hits);
        if (hits.isComplete()) {
            offerAll(memory, hits, ranks);
        }
        return hits.isComplete();
    }

    /** The most points that are listed at once. */
    private int windowHits() {
        return (int) Math.min(4L * size + 64, ArrayUtil.MAX_ARRAY_LENGTH / 2);
    }

    private void offerAll(Memory memory, Hits hits, RankColumn ranks) throws IOException {
        for (int i = 0; i < hits.count(); i++) {
            offer(ranks.get(memory, hits.slots()[i]), hits.slots()[i]);
        }
    }

    private int rank(long entry) {
        int stored = (int) (entry >> 32);
        return descending ? stored : ~stored;
    }

    /**
     * Finds the best points of a box on any axis of any structure, by searching windows of ranks from the better end.
     * This is the reduction of range minimum to reporting in section 3.3. A window that holds few points is doubled,
     * and one that holds too many is only counted and then cut, so O(size) points are listed in each of O(lg² n)
     * searches at worst. Points that are spread evenly take one search.
     *
     * @param counting whether to count a window that holds too many, or to stop the search there and halve it
     */
    public void searchWindows(Memory memory, RangeIndex index, RankBox box, RankColumn ranks, boolean counting)
            throws IOException {
        int cap = windowHits();
        long width = firstWindow(box, ranks.limit());
        for (RankBox rest = box.within(axis, from(), to()); !rest.isVoid(); ) {
            int step = (int) Math.min(width, rest.width(axis));
            int start = descending ? rest.to(axis) - step : rest.from(axis);
            Hits hits = counting ? Hits.list(cap) : Hits.atMost(cap);
            index.search(memory, rest.within(axis, start, start + step), hits);
            if (!hits.isComplete() && step > 1) {
                width = Math.max(1, (long) step * cap / hits.count() / 2);
                continue;
            }
            offerAll(memory, hits, ranks);
            rest = descending ? rest.within(axis, from(), start) : rest.within(axis, start + step, to());
            width = 2L * step;
            // A full window that left places open was mostly refused by the filter.
            cap = hits.count() > cap / 2 && cap < MAX_WINDOW_HITS ? 2 * cap : cap;
        }
    }

    /** The ranks that should hold enough points of a box, if the axes of all {@code points} were independent. */
    private long firstWindow(RankBox box, int points) {
        double hitsInRank = box.share(points) * points / box.width(axis);
        return (long) Math.min(box.width(axis), (1.25 * size + 10) / hitsInRank);
    }
}
