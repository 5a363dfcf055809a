package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.compat.Release;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.elasticsearch.index.query.SearchExecutionContext;

/**
 * Counts the hits that one box clause holds against the request circuit breaker, as Elasticsearch does for a range.
 *
 * <p>A thread searches one segment at a time, so the clause is charged for the largest set of hits on each thread. The
 * charge is returned when the search ends.
 */
public final class HitMemory {

    private static final String LABEL = "range_box hits";

    /** Elasticsearch has charged this much for the clause already. */
    private static final long FREE_BYTES = 1024;

    /** With more hits than this for each candidate of another clause, a box checks the candidates and holds nothing. */
    private static final int HITS_PER_CANDIDATE = 8;

    /** Weak, because the query cache keeps queries long after their search. */
    private final WeakReference<SearchExecutionContext> search;

    private final Map<Long, Long> chargedByThread = new ConcurrentHashMap<>();

    HitMemory(SearchExecutionContext search) {
        this.search = new WeakReference<>(search);
    }

    /** Charges for the documents that {@code top} chooses, and for their copy in the segment being searched. */
    public static void reserveTop(SearchExecutionContext search, int size) {
        Release.charge(search, 2L * Integer.BYTES * size, LABEL);
    }

    /** The same scorers, each of which is charged for before it is built. */
    ScorerSupplier charging(ScorerSupplier scorers, int maxDoc) {
        return new ScorerSupplier() {
            @Override
            public Scorer get(long leadCost) throws IOException {
                reserve(Math.min(cost(), Math.min(leadCost, maxDoc) * HITS_PER_CANDIDATE), maxDoc);
                return scorers.get(leadCost);
            }

            @Override
            public BulkScorer bulkScorer() throws IOException {
                reserve(cost(), maxDoc);
                return scorers.bulkScorer();
            }

            @Override
            public long cost() {
                return scorers.cost();
            }

            @Override
            public void setTopLevelScoringClause() throws IOException {
                scorers.setTopLevelScoringClause();
            }
        };
    }

    /** Hits are held as an array of documents or as a bit set. */
    private void reserve(long hits, int maxDoc) {
        long bytes = Math.min(Math.min(hits, maxDoc) * Integer.BYTES, maxDoc / Byte.SIZE);
        SearchExecutionContext context = search.get();
        if (bytes <= FREE_BYTES || context == null) {
            return;
        }
        long thread = Thread.currentThread().threadId();
        long charged = chargedByThread.getOrDefault(thread, FREE_BYTES);
        if (bytes > charged) {
            Release.charge(context, bytes - charged, LABEL);
            chargedByThread.put(thread, bytes);
        }
    }
}
