package dev.rangebox.search;

import java.util.Arrays;
import org.apache.lucene.util.FixedBitSet;

/** Few documents, held in a sorted array. */
final class SortedMatches extends Matches {
    private final int[] docs;
    private final int length;
    private int index = -1;

    SortedMatches(int[] docs, int length) {
        this.docs = docs;
        this.length = length;
    }

    @Override
    public int nextDoc() {
        return moveTo(index + 1);
    }

    @Override
    public int advance(int target) {
        return moveTo(ceiling(target, index + 1));
    }

    @Override
    int drain(int upTo, int[] buffer) {
        int end = Math.min(length, index + buffer.length);
        int count = (docs[end - 1] < upTo ? end : ceiling(upTo, index)) - index;
        System.arraycopy(docs, index, buffer, 0, count);
        moveTo(index + count);
        return count;
    }

    @Override
    public void intoBitSet(int upTo, FixedBitSet bitSet, int offset) {
        int at = index;
        for (; at < length && docs[at] < upTo; at++) {
            bitSet.set(docs[at] - offset);
        }
        moveTo(at);
    }

    @Override
    public long cost() {
        return length;
    }

    private int moveTo(int position) {
        index = position;
        doc = position < length ? docs[position] : NO_MORE_DOCS;
        return doc;
    }

    /** Gallops to the first position from {@code from} on whose document is at least the target. */
    private int ceiling(int target, int from) {
        int low = from;
        int high = from;
        for (int step = 1; high < length && docs[high] < target; step <<= 1) {
            low = high + 1;
            high += step;
        }
        int found = low >= length ? length : Arrays.binarySearch(docs, low, Math.min(high, length), target);
        return found >= 0 ? found : -found - 1;
    }
}
