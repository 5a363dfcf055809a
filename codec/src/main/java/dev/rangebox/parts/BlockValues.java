package dev.rangebox.parts;

import dev.rangebox.sort.RadixSort;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.util.IORunnable;
import org.jspecify.annotations.Nullable;

/**
 * The values of one field in the documents of one block, on the heap. Each distinct list of several values is held once.
 * The values are keys or the numbers of terms at first, and are then turned into the codes of single values.
 */
final class BlockValues {
    /** The most heap for each key of a hash table, while that grows. */
    private static final int HASHED_BYTES = 56;

    /** What a radix sort takes for each key. */
    private static final int SORT_BYTES = 2 * Long.BYTES;

    private final BuildHeap heap;

    /** For each document: zero for no value, one more than the place of its value, or its list's number from -1 down. */
    private final int[] entries;

    private long[] values;
    private int size;

    /** The place of the first value of the document that is being added. */
    private int start;

    private long total;

    /** For each list, the places at which it starts and ends. */
    private int[] bounds = new int[0];

    private int lists;

    /** Open addressing, at most half full, of each list's number plus one. */
    private int[] slots = new int[0];

    /** The members of each list in turn, and where each list starts among them and the last ends. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Lists(int[] starts, int[] members) {}

    BlockValues(int docs, BuildHeap heap) throws IOException {
        this.heap = heap;
        entries = heap.ints(docs);
        values = heap.longs(docs);
    }

    /** Adds a value to the present document. */
    void add(long value) throws IOException {
        if (size == values.length) {
            values = heap.grow(values, size + 1L);
        }
        values[size++] = value;
    }

    /** Sorts the values of the present document, so that equal lists are found. */
    void sortDocument() {
        Arrays.sort(values, start, size);
    }

    /** Gives a document of the block the values that were added since the last. */
    void endDocument(int doc) throws IOException {
        total += size - start;
        if (size > start) {
            entries[doc] = size - start == 1 ? start + 1 : -1 - numberOfList();
        }
        start = size;
    }

    private int numberOfList() throws IOException {
        if (2L * lists >= slots.length) {
            int[] full = slots;
            slots = heap.ints(Math.max(Long.SIZE, 2 * full.length));
            heap.give((long) Integer.BYTES * full.length);
            for (int list = 0; list < lists; list++) {
                slots[slotOf(bounds[2 * list], bounds[2 * list + 1])] = list + 1;
            }
        }
        int slot = slotOf(start, size);
        if (slots[slot] == 0) {
            bounds = heap.grow(bounds, 2L * lists + 2);
            bounds[2 * lists] = start;
            bounds[2 * lists + 1] = size;
            slots[slot] = ++lists;
        } else {
            size = start;
        }
        return slots[slot] - 1;
    }

    /** The slot that has the list of the values in some places, or the free one where it belongs. */
    private int slotOf(int from, int to) {
        long hash = 0;
        for (int i = from; i < to; i++) {
            hash = BitMixer.mix64(hash + values[i] + 1);
        }
        for (int slot = (int) hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
            int list = slots[slot] - 1;
            if (list < 0 || Arrays.equals(values, from, to, values, bounds[2 * list], bounds[2 * list + 1])) {
                return slot;
            }
        }
    }

    int documents() {
        return entries.length;
    }

    /** The number of values in all documents together. */
    long total() {
        return total;
    }

    boolean hasLists() {
        return lists > 0;
    }

    /** The values that it holds. They are the first {@link #size} of the array, and may be changed in place. */
    long[] values() {
        return values;
    }

    int size() {
        return size;
    }

    /**
     * Turns the keys into codes from one, and returns the key of each code, with zero for no value. If there are more
     * than {@code limit} distinct keys, it returns null and changes nothing.
     */
    long @Nullable [] encodeFew(int limit) throws IOException {
        long bytes = (long) HASHED_BYTES * Math.min(size, limit);
        heap.take(bytes);
        LongIntHashMap codes = new LongIntHashMap();
        for (int i = 0; i < size; i++) {
            if (codes.putIfAbsent(values[i], 0) && codes.size() > limit) {
                heap.give(bytes);
                return null;
            }
        }
        long[] keys = new long[codes.size() + 1];
        System.arraycopy(codes.keys().toArray(), 0, keys, 1, codes.size());
        Arrays.sort(keys, 1, keys.length);
        for (int code = 1; code < keys.length; code++) {
            codes.put(keys[code], code);
        }
        for (int i = 0; i < size; i++) {
            values[i] = codes.get(values[i]);
        }
        return keys;
    }

    /** The same for any number of distinct keys. */
    long[] encodeMany(IORunnable poll) throws IOException {
        int[] places = heap.ints(size);
        Arrays.setAll(places, place -> place);
        sort(places, poll);
        int distinct = 1;
        for (int i = 1; i < size; i++) {
            distinct += values[i] == values[i - 1] ? 0 : 1;
        }
        long[] keys = heap.longs(distinct + 1);
        long[] codes = heap.longs(size);
        for (int i = 0, code = 0; i < size; i++) {
            code += i > 0 && values[i] == values[i - 1] ? 0 : 1;
            keys[code] = values[i];
            codes[places[i]] = code;
        }
        heap.give((long) Long.BYTES * values.length + (long) Integer.BYTES * size);
        values = codes;
        return keys;
    }

    private void sort(int[] carried, IORunnable poll) throws IOException {
        heap.take((long) SORT_BYTES * size);
        RadixSort.sortWithValues(values, carried, size, poll);
        heap.give((long) SORT_BYTES * size);
    }

    /**
     * Sorts the keys, of which no document has two, and returns the row of each document in their order. Those with no
     * key come first. Nothing but the {@link #values} is of use afterwards.
     */
    int[] rank(IORunnable poll) throws IOException {
        int[] docs = heap.ints(size);
        int missing = 0;
        for (int doc = 0; doc < entries.length; doc++) {
            if (entries[doc] == 0) {
                entries[doc] = missing++;
            } else {
                docs[entries[doc] - 1] = doc;
            }
        }
        sort(docs, poll);
        for (int i = 0; i < size; i++) {
            entries[docs[i]] = missing + i;
        }
        return entries;
    }

    /** The code of each row, once the values are codes. */
    int[] codes(int[] rowOfDoc, int firstList) throws IOException {
        int[] codes = heap.ints(entries.length);
        for (int doc = 0; doc < entries.length; doc++) {
            int entry = entries[doc];
            codes[rowOfDoc[doc]] = entry > 0 ? (int) values[entry - 1] : entry == 0 ? 0 : firstList - 1 - entry;
        }
        return codes;
    }

    /** The lists, once the values are codes. */
    Lists lists(boolean sorted) throws IOException {
        int[] starts = heap.ints(lists + 1);
        for (int list = 0; list < lists; list++) {
            starts[list + 1] = starts[list] + bounds[2 * list + 1] - bounds[2 * list];
        }
        int[] members = heap.ints(starts[lists]);
        for (int list = 0; list < lists; list++) {
            for (int i = starts[list]; i < starts[list + 1]; i++) {
                members[i] = (int) values[bounds[2 * list] + i - starts[list]];
            }
            if (sorted) {
                Arrays.sort(members, starts[list], starts[list + 1]);
            }
        }
        return new Lists(starts, members);
    }
}
