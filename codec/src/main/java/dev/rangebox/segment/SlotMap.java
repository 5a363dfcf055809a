package dev.rangebox.segment;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.FixedBitSet;

/**
 * Tells which documents have a value, and relates them to the slots that the structures know.
 *
 * <p>If at least half the documents have one, each document is its own slot, so that hits need no translation, and one
 * with no value is a point with no key. Otherwise the slots are the documents that have a value, in order.
 *
 * <p>Header: the number of slots, the address of the sorted 4-byte documents or -1, and the address of one bit for each
 * document or -1. With neither, every document has a value.
 */
record SlotMap(int slots, long docsAt, long bitsAt) {
    private static final int SLOTS = 0;
    private static final int DOCS = 1;
    private static final int BITS = 2;

    static boolean isSparse(int documents, int maxDoc) {
        return 2L * documents < maxDoc;
    }

    /** Writes the map of the given documents, and returns the header. */
    static long write(Output out, FixedBitSet docs, int documents) throws IOException {
        if (!isSparse(documents, docs.length())) {
            long bitsAt = documents == docs.length() ? -1 : out.longs(docs.getBits(), docs.getBits().length);
            return out.header(docs.length(), -1, bitsAt);
        }
        long docsAt = out.position();
        BitSetIterator each = new BitSetIterator(docs, documents);
        for (int doc = each.nextDoc(); doc != NO_MORE_DOCS; doc = each.nextDoc()) {
            out.putInt(doc);
        }
        return out.header(documents, docsAt, -1);
    }

    static SlotMap read(Memory memory, long header) throws IOException {
        return new SlotMap(memory.intField(header, SLOTS), memory.field(header, DOCS), memory.field(header, BITS));
    }

    boolean isSparse() {
        return docsAt >= 0;
    }

    int docOf(Memory memory, int slot) throws IOException {
        return isSparse() ? memory.getInt(docsAt + (long) slot * Integer.BYTES) : slot;
    }

    /** The first slot from {@code from} on whose document has a value and is at least {@code doc}, or {@link #slots}. */
    int ceiling(Memory memory, int from, int doc) throws IOException {
        if (isSparse()) {
            return gallop(memory, from, doc);
        }
        if (bitsAt < 0 || doc >= slots) {
            return Math.min(doc, slots);
        }
        int word = doc >>> 6;
        long bits = memory.field(bitsAt, word) & -1L << doc;
        while (bits == 0 && word < (slots - 1) >>> 6) {
            bits = memory.field(bitsAt, ++word);
        }
        return bits == 0 ? slots : word * Long.SIZE + Long.numberOfTrailingZeros(bits);
    }

    /** Whether a document that is its own slot has a value. */
    boolean hasValue(Memory memory, int doc) throws IOException {
        return bitsAt < 0 || (memory.field(bitsAt, doc >>> 6) >>> doc & 1) != 0;
    }

    private int gallop(Memory memory, int from, int doc) throws IOException {
        int low = from;
        int high = from;
        for (long step = 1; high < slots && docOf(memory, high) < doc; step <<= 1) {
            low = high + 1;
            high = (int) Math.min(slots, high + step);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (docOf(memory, middle) < doc) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
