package dev.rangebox.rank;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.IntSequence;
import java.io.IOException;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.IntsRef;
import org.jspecify.annotations.Nullable;

/**
 * Receives the slots of the points in a box, in no order, and always counts them.
 *
 * <p>It lists them up to a limit, or marks them in a bit set. A structure first tells how many hits it has found in one
 * piece, and reads their slots only if they are wanted. So once a list has overflowed, the rest of the search is a
 * count with no work for each hit.
 */
public final class Hits {
    /** Marking misses the cache, and a loop that does nothing else keeps the most misses in flight. */
    private static final int MARKING_BATCH = 1024;

    private final int limit;
    private final int enough;
    private final long @Nullable [] bits;
    private int[] slots = IntsRef.EMPTY_INTS;
    private int listed;
    private int count;
    private int base;

    private Hits(int limit, int enough, long @Nullable [] bits) {
        this.limit = limit;
        this.enough = enough;
        this.bits = bits;
    }

    /** Only counts. */
    public static Hits counter() {
        return list(0);
    }

    /** Lists up to {@code limit} hits, and counts all. */
    public static Hits list(int limit) {
        return new Hits(limit, Integer.MAX_VALUE, null);
    }

    /** Lists exactly as many hits as an earlier search counted. */
    public static Hits exactly(int count) {
        Hits hits = list(count);
        hits.slots = new int[count];
        return hits;
    }

    /** Lists up to {@code limit} hits, and lets the search stop once there are more. */
    public static Hits atMost(int limit) {
        return new Hits(limit, limit + 1, null);
    }

    /** Sets the bit of each hit. */
    public static Hits marking(long[] bits) {
        Hits hits = new Hits(Integer.MAX_VALUE, Integer.MAX_VALUE, bits);
        hits.slots = new int[MARKING_BATCH];
        return hits;
    }

    /** Sets the number that is added to the slots from now on. */
    public void setBase(int base) {
        this.base = base;
    }

    /** The number of hits so far. */
    public int count() {
        return count;
    }

    /** Whether every hit so far was kept. */
    public boolean isComplete() {
        return count <= limit;
    }

    /** Whether the search may stop. */
    public boolean isDone() {
        return count >= enough;
    }

    /** The list: its first {@link #count} entries are the hits, if it is complete. */
    public int[] slots() {
        return slots;
    }

    /**
     * Counts some hits. If it returns true, the caller must hand over the slots of exactly those through the {@code
     * put} methods.
     */
    public boolean announce(int hits) {
        count += hits;
        if (hits <= 0 || count > limit || count < 0) {
            return false;
        }
        if (bits == null && count > slots.length) {
            slots = ArrayUtil.growExact(slots, (int) Math.min(limit, Math.max(32, 2L * count)));
        }
        return true;
    }

    /** Counts and keeps one hit. */
    public void add(int slot) {
        if (announce(1)) {
            put(slot);
        }
    }

    /** Keeps one announced hit. */
    public void put(int slot) {
        int id = base + slot;
        if (bits != null) {
            bits[id >>> 6] |= 1L << id;
        } else {
            slots[listed++] = id;
        }
    }

    /** Keeps the announced hits whose slots are a slice of an array. */
    public void putSlice(Memory memory, IntSequence array, int from, int to) throws IOException {
        long[] marks = bits;
        if (marks == null) {
            array.copy(memory, from, to - from, base, slots, listed);
            listed += to - from;
            return;
        }
        int[] batch = slots;
        for (int start = from; start < to; start += batch.length) {
            int size = Math.min(batch.length, to - start);
            array.copy(memory, start, size, base, batch, 0);
            for (int i = 0; i < size; i++) {
                marks[batch[i] >>> 6] |= 1L << batch[i];
            }
        }
    }

    /** Keeps the announced hits whose slots are at {@code from + i} in an array, for each bit i of a mask. */
    public void putMasked(Memory memory, IntSequence array, int from, long mask) throws IOException {
        for (; mask != 0; mask &= mask - 1) {
            put(array.get(memory, from + Long.numberOfTrailingZeros(mask)));
        }
    }

    /** Counts and keeps the hits that some words of masks stand for, each as in {@link #putMasked}. */
    public void addMasked(Memory memory, IntSequence array, int from, long[] masks, int words) throws IOException {
        int found = 0;
        for (int word = 0; word < words; word++) {
            found += Long.bitCount(masks[word]);
        }
        if (announce(found)) {
            for (int word = 0; word < words; word++) {
                putMasked(memory, array, from + word * Long.SIZE, masks[word]);
            }
        }
    }

    /** Whether the slots of so many more hits would be wanted. */
    public boolean wouldKeep(int hits) {
        return hits <= limit - count;
    }

    /** A search whose cost follows its number of hits, and which stops once they are {@link #isDone done}. */
    public interface Reporter {
        void report(Hits hits) throws IOException;
    }

    /** Whether no further slot will be kept, and the search must still go on to its end. */
    public boolean onlyCounts() {
        return count >= limit && enough == Integer.MAX_VALUE;
    }

    /**
     * Lets a reporter answer if it finds at most {@code few}. Hits that are marked are known to be many.
     *
     * @return false if nothing was added, and the caller must search in a way that suits counts and many hits
     */
    public boolean tryReporter(int few, Reporter reporter) throws IOException {
        if (bits != null) {
            return false;
        }
        Hits found = atMost(Math.clamp(enough - 1L - count, 0, few));
        reporter.report(found);
        if (!found.isComplete() && found.count < enough - count) {
            return false;
        }
        if (announce(found.count)) {
            for (int i = 0; i < found.count; i++) {
                put(found.slots[i]);
            }
        }
        return true;
    }

    /** How many more hits make these done. */
    public int missing() {
        return enough - count;
    }
}
