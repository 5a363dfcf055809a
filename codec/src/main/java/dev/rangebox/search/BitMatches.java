package dev.rangebox.search;

import dev.rangebox.rank.Hits;
import dev.rangebox.segment.BoxSearch;
import java.io.IOException;
import org.apache.lucene.util.FixedBitSet;

/**
 * Many slots, held as bits. It starts by scanning the stored ranks a zone at a time, which suits dense boxes and
 * searches that stop early. Once the scan has used up its allowance, the structure marks all the hits at once.
 */
final class BitMatches extends Matches {
    private static final int ZONE_WORDS = BoxSearch.ZONE / Long.SIZE;

    private final BoxSearch search;
    private final int count;
    private final int totalWords;
    private double scanAllowance;

    /** A window of the bits: from word {@link #firstWord} to before {@link #endWord}. */
    private long[] words = new long[ZONE_WORDS];

    private int firstWord;
    private int endWord;

    /** The {@code count} hits of a search, which may be scanned for so many nanoseconds. */
    BitMatches(BoxSearch search, int count, double scanAllowance) {
        this.search = search;
        this.count = count;
        this.totalWords = FixedBitSet.bits2words(search.slots());
        this.scanAllowance = scanAllowance;
    }

    /** Moves the window to hold a word after it. Returns false past the last. */
    private boolean load(int word) throws IOException {
        if (word >= totalWords) {
            return false;
        }
        if (scanAllowance > 0) {
            scanAllowance -= search.scan(word / ZONE_WORDS, words);
            firstWord = word - word % ZONE_WORDS;
        } else {
            words = new long[totalWords];
            search.search(Hits.marking(words));
            firstWord = 0;
        }
        endWord = firstWord + words.length;
        return true;
    }

    @Override
    public int nextDoc() throws IOException {
        return advance(doc + 1);
    }

    @Override
    public int advance(int target) throws IOException {
        long mask = -1L << target;
        for (int word = target >>> 6; word < endWord || load(word); word++, mask = -1L) {
            long bits = words[word - firstWord] & mask;
            if (bits != 0) {
                doc = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                return doc;
            }
        }
        doc = NO_MORE_DOCS;
        return doc;
    }

    @Override
    int drain(int upTo, int[] buffer) throws IOException {
        long[] window = words;
        int first = firstWord;
        int end = Math.min(endWord, Math.ceilDiv(upTo, Long.SIZE));
        int word = doc >>> 6;
        int size = decode(window[word - first] & -1L << doc, word++, buffer, 0);
        for (; word < end && size <= buffer.length - Long.SIZE; word++) {
            size = decode(window[word - first], word, buffer, size);
        }
        while (buffer[size - 1] >= upTo) {
            size--;
        }
        advance((int) Math.min(upTo, (long) word * Long.SIZE));
        return size;
    }

    /** Appends the slots of a word. It writes eight at a time, and so past them, to spare a branch for each. */
    private static int decode(long bits, int word, int[] buffer, int size) {
        int base = word * Long.SIZE;
        int end = size + Long.bitCount(bits);
        int at = size;
        do {
            for (int i = 0; i < Byte.SIZE; i++, bits &= bits - 1) {
                buffer[at + i] = base + Long.numberOfTrailingZeros(bits);
            }
            at += Byte.SIZE;
        } while (at < end);
        return end;
    }

    @Override
    public void intoBitSet(int upTo, FixedBitSet bitSet, int offset) throws IOException {
        while (doc < upTo) {
            int end = (int) Math.min(Math.min(upTo, search.slots()), (long) endWord * Long.SIZE);
            // The target need only reach the last hit.
            int length = (int) Math.min(end, (long) offset + bitSet.length()) - doc;
            FixedBitSet window = new FixedBitSet(words, (int) Math.min(Integer.MAX_VALUE, 64L * words.length));
            FixedBitSet.orRange(window, doc - firstWord * Long.SIZE, bitSet, doc - offset, length);
            advance(end);
        }
    }

    @Override
    public long cost() {
        return count;
    }
}
