package dev.rangebox.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.rangebox.rank.Hits;
import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.LiveDocs;
import org.apache.lucene.util.SparseLiveDocs;

/**
 * Counts the live documents of a box in one segment. The structure's count includes deleted ones, so this either checks
 * each hit against the live documents, or each deleted document against the box, whichever are fewer.
 */
final class LiveCount {
    /** A list of more hits than one in so many slots would be larger than their bit set. */
    private static final int LISTED_SHARE = 32;

    private static final Class<?> READ_ONLY_BITS =
            new FixedBitSet(0).asReadOnlyBits().getClass();

    private final LeafReader reader;
    private final BoxValues values;
    private final BoxSearch search;

    LiveCount(LeafReader reader, BoxValues values, BoxSearch search) {
        this.reader = reader;
        this.values = values;
        this.search = search;
    }

    /** The count, or -1 if it would take checking more than so many documents. */
    int count(int maxChecks) throws IOException {
        Bits live = reader.getLiveDocs();
        if (live == null) {
            return search.search(Hits.counter()).count();
        }
        int deleted = reader.numDeletedDocs();
        int listable = Math.min(Math.min(deleted, maxChecks), Long.SIZE + search.slots() / LISTED_SHARE);
        Hits hits = search.search(search.estimate() <= listable ? Hits.list(listable) : Hits.counter());
        int all = hits.count();
        if (all <= listable) {
            return countListed(hits.isComplete() ? hits : search.search(Hits.exactly(all)), live);
        }
        boolean byHits = all < deleted || !tellsDeleted(live);
        if ((byHits ? all : deleted) > maxChecks) {
            return -1;
        }
        return byHits ? countMarked(all, live) : all - countDeleted(live);
    }

    /** Other kinds, such as those of document-level security, must be asked about every document in turn. */
    private static boolean tellsDeleted(Bits live) {
        return live instanceof LiveDocs || live instanceof FixedBitSet || READ_ONLY_BITS.isInstance(live);
    }

    private int countListed(Hits hits, Bits live) throws IOException {
        int count = 0;
        for (int i = 0; i < hits.count(); i++) {
            count += live.get(values.docOf(hits.slots()[i])) ? 1 : 0;
        }
        return count;
    }

    private int countMarked(int all, Bits live) throws IOException {
        Matches slots = new BitMatches(search, all, 0);
        int count = 0;
        for (int slot = slots.nextDoc(); slot != NO_MORE_DOCS; slot = slots.nextDoc()) {
            count += live.get(values.docOf(slot)) ? 1 : 0;
        }
        return count;
    }

    private int countDeleted(Bits live) throws IOException {
        int count = 0;
        if (live instanceof SparseLiveDocs known) {
            DocIdSetIterator deleted = known.deletedDocsIterator();
            for (int doc = deleted.nextDoc(); doc != NO_MORE_DOCS; doc = deleted.nextDoc()) {
                count += isHit(doc) ? 1 : 0;
            }
            return count;
        }
        DocIdSetIterator liveDocs = live instanceof LiveDocs known ? known.liveDocsIterator() : null;
        FixedBitSet window = new FixedBitSet(BoxSearch.ZONE);
        long[] words = window.getBits();
        long[] hits = new long[words.length];
        for (int zone = 0; zone < Math.ceilDiv(reader.maxDoc(), BoxSearch.ZONE); zone++) {
            int start = zone * BoxSearch.ZONE;
            int size = Math.min(BoxSearch.ZONE, reader.maxDoc() - start);
            window.clear();
            if (liveDocs == null) {
                window.set(0, size);
                live.applyMask(window, start);
            } else if (liveDocs.docID() >= start || liveDocs.advance(start) < start + size) {
                liveDocs.intoBitSet(start + size, window, start);
            }
            window.flip(0, size);
            if (!values.isSparse() && window.cardinality() > words.length) {
                // With a deleted document for each word, comparing whole words is the quicker check.
                search.scan(zone, hits);
                for (int word = 0; word < words.length; word++) {
                    count += Long.bitCount(words[word] & hits[word]);
                }
                continue;
            }
            for (int word = 0; word < words.length; word++) {
                for (long bits = words[word]; bits != 0; bits &= bits - 1) {
                    count += isHit(start + word * Long.SIZE + Long.numberOfTrailingZeros(bits)) ? 1 : 0;
                }
            }
        }
        return count;
    }

    private boolean isHit(int doc) throws IOException {
        return values.advanceExact(doc) && search.contains(values.slot());
    }
}
