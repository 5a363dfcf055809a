package dev.rangebox.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.CheckedIntConsumer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.DocIdStream;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Hands all of a box's hits to a collector as one stream, which reads them in batches. It finds them only when the
 * collector asks, so one that just counts a whole segment never has them listed.
 */
final class BatchScorer extends BulkScorer {
    private static final int MAX_BATCH = 1024;

    private final BoxPlanner planner;
    private final Scorable scorable;
    private @Nullable Matches matches;
    private int[] batch = new int[0];

    BatchScorer(BoxPlanner planner, float score) {
        this.planner = planner;
        this.scorable = new Scorable() {
            @Override
            public float score() {
                return score;
            }
        };
    }

    @Override
    public int score(LeafCollector collector, @Nullable Bits acceptDocs, int min, int max) throws IOException {
        collector.setScorer(scorable);
        DocIdSetIterator competitive = collector.competitiveIterator();
        if (competitive != null) {
            return leapFrog(collector, competitive, acceptDocs, min, max);
        }
        if (min < max) {
            collector.collect(new Stream(acceptDocs, min, max));
        }
        return matches == null && max >= planner.reader().maxDoc()
                ? NO_MORE_DOCS
                : from(max).docID();
    }

    private int leapFrog(LeafCollector collector, DocIdSetIterator wanted, @Nullable Bits accept, int min, int max)
            throws IOException {
        Matches docs = from(min);
        while (docs.docID() < max) {
            int doc = docs.docID();
            int next = wanted.docID() < doc ? wanted.advance(doc) : wanted.docID();
            if (next == doc && (accept == null || accept.get(doc))) {
                collector.collect(doc);
            }
            docs.advance(Math.max(next, doc + 1));
        }
        return docs.docID();
    }

    /** The matches, at the first that is not before a document. */
    private Matches from(int doc) throws IOException {
        if (matches == null) {
            matches = planner.allMatches();
            batch = new int[Math.clamp(matches.cost(), Matches.MIN_BUFFER, MAX_BATCH)];
        }
        if (matches.docID() < doc) {
            matches.advance(doc);
        }
        return matches;
    }

    @Override
    public long cost() {
        return planner.cost();
    }

    /** The accepted matches of a range of documents. */
    private final class Stream extends DocIdStream {
        private final @Nullable Bits accept;
        private final int max;

        /** Every document before this has been handed over, or is in the batch. */
        private int next;

        /** The documents in the batch, and those of them that have been handed over. */
        private int filled;

        private int handed;

        Stream(@Nullable Bits accept, int min, int max) {
            this.accept = accept;
            this.next = min;
            this.max = max;
        }

        @Override
        public void forEach(int upTo, CheckedIntConsumer<IOException> consumer) throws IOException {
            while (fill(upTo)) {
                int[] docs = batch;
                int start = handed;
                handed += pendingBelow(upTo);
                for (int i = start, end = handed; i < end; i++) {
                    consumer.accept(docs[i]);
                }
            }
        }

        @Override
        @SuppressWarnings("ReferenceEquality") // Only the segment's own live documents are known to the count.
        public int count(int upTo) throws IOException {
            if (matches == null
                    && next == 0
                    && Math.min(upTo, max) >= planner.reader().maxDoc()
                    && accept == planner.reader().getLiveDocs()) {
                next = max;
                return planner.countLive();
            }
            int count = 0;
            while (fill(upTo)) {
                int size = pendingBelow(upTo);
                handed += size;
                count += size;
            }
            return count;
        }

        @SuppressWarnings({"MissingOverride", "UnusedMethod", "EffectivelyPrivate"}) // Lucene 10.3 has no such method
        public int intoArray(int upTo, int[] array) {
            try {
                int size = 0;
                while (size < array.length && fill(upTo)) {
                    int count = Math.min(array.length - size, pendingBelow(upTo));
                    System.arraycopy(batch, handed, array, size, count);
                    handed += count;
                    size += count;
                }
                return size;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public boolean mayHaveRemaining() {
            return next < max || handed < filled;
        }

        /** Reads on until the batch has a document to hand over, and tells whether that is below a bound. */
        private boolean fill(int upTo) throws IOException {
            while (handed == filled) {
                int size = read(upTo);
                if (size < 0) {
                    return false;
                }
                filled = size;
                handed = 0;
            }
            return batch[handed] < upTo;
        }

        private int pendingBelow(int upTo) {
            if (batch[filled - 1] < upTo) {
                return filled - handed;
            }
            int found = Arrays.binarySearch(batch, handed, filled, upTo);
            return (found < 0 ? -found - 1 : found) - handed;
        }

        /** Fills the batch with accepted documents below a bound. Returns how many, or -1 if no match is left there. */
        private int read(int upTo) throws IOException {
            int end = Math.min(upTo, max);
            if (next >= end || from(next).docID() >= end) {
                next = Math.max(next, end);
                return -1;
            }
            Matches docs = from(next);
            int size = docs.drain(end, batch);
            next = Math.min(end, docs.docID());
            if (accept == null) {
                return size;
            }
            int kept = 0;
            for (int i = 0; i < size; i++) {
                batch[kept] = batch[i];
                kept += accept.get(batch[i]) ? 1 : 0;
            }
            return kept;
        }
    }
}
