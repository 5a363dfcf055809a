package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.search.internal.ContextIndexSearcher.TimeExceededException;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a query in each segment, which Lucene finds. A failure of the query declines the search, so that the
 * ordinary way gives the ordinary error, or none if it never meets the document at fault. Threads may share it.
 */
final class QueryMatches {
    /** The documents that are marked between two looks at the search's timeout. */
    private static final int WINDOW = 1 << 16;

    /** The same for a query that checks each document, as a script does. */
    private static final int CHECKED_WINDOW = 1 << 8;

    private final IOSupplier<Query> rewritten;
    private final IndexSearcher searcher;
    private final Meter meter;
    private final long[] costs;
    private final @Nullable ScorerSupplier[] unused;
    private @Nullable Weight weight;

    /** The matches of a query that needs no more rewriting, and is asked for at most once. */
    QueryMatches(IOSupplier<Query> rewritten, IndexSearcher searcher, Meter meter) {
        this.rewritten = rewritten;
        this.searcher = searcher;
        this.meter = meter;
        costs = new long[searcher.getIndexReader().leaves().size()];
        Arrays.fill(costs, -1);
        unused = new ScorerSupplier[costs.length];
    }

    private static <T> T declining(IOSupplier<T> work) throws IOException {
        try {
            return work.get();
        } catch (TimeExceededException
                | TaskCancelledException
                | CircuitBreakingException
                | Budget.Exhausted
                | Declined e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new Declined("a clause of the query fails when it runs alone");
        }
    }

    private synchronized Weight weight() throws IOException {
        if (weight == null) {
            weight = searcher.createWeight(rewritten.get(), ScoreMode.COMPLETE_NO_SCORES, 1);
        }
        return weight;
    }

    /** About how many they are in a segment: zero only if there is none. */
    synchronized long cost(LeafReaderContext leaf) throws IOException {
        if (costs[leaf.ord] < 0) {
            costs[leaf.ord] = declining(() -> {
                ScorerSupplier supplier = weight().scorerSupplier(leaf);
                unused[leaf.ord] = supplier;
                return supplier == null
                        ? 0L
                        : Math.clamp(
                                supplier.cost(), 1L, Math.max(1, leaf.reader().maxDoc()));
            });
        }
        return costs[leaf.ord];
    }

    private synchronized @Nullable ScorerSupplier takeUnused(LeafReaderContext leaf) {
        ScorerSupplier supplier = unused[leaf.ord];
        unused[leaf.ord] = null;
        return supplier;
    }

    /** A new scorer, or null if nothing matches. */
    @Nullable
    Scorer scorer(LeafReaderContext leaf) throws IOException {
        return declining(() -> {
                    ScorerSupplier known = takeUnused(leaf);
                    ScorerSupplier supplier = known != null ? known : weight().scorerSupplier(leaf);
                    return Optional.ofNullable(supplier == null ? null : supplier.get(Long.MAX_VALUE));
                })
                .orElse(null);
    }

    DocIdSetIterator iterator(LeafReaderContext leaf) throws IOException {
        Scorer scorer = scorer(leaf);
        return scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
    }

    /** The matches of a scorer as bits, which are charged to the meter. A deleted document may have one. */
    FixedBitSet mark(@Nullable Scorer scorer, LeafReaderContext leaf) throws IOException {
        int maxDoc = leaf.reader().maxDoc();
        meter.proceed(maxDoc / Byte.SIZE);
        FixedBitSet marked = new FixedBitSet(maxDoc);
        if (scorer == null) {
            return marked;
        }
        return declining(() -> {
            TwoPhaseIterator checked = scorer.twoPhaseIterator();
            if (checked != null) {
                check(checked, leaf.reader().getLiveDocs(), marked);
                return marked;
            }
            DocIdSetIterator docs = scorer.iterator();
            for (int doc = docs.nextDoc(); doc < maxDoc; doc = docs.docID()) {
                docs.intoBitSet((int) Math.min(maxDoc, (long) doc + WINDOW), marked, 0);
                meter.proceed(0);
            }
            return marked;
        });
    }

    /** No script runs on a document that the user may not see. */
    private void check(TwoPhaseIterator checked, @Nullable Bits live, FixedBitSet marked) throws IOException {
        DocIdSetIterator docs = checked.approximation();
        for (int seen = 0, doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
            if ((live == null || live.get(doc)) && checked.matches()) {
                marked.set(doc);
            }
            if (++seen % CHECKED_WINDOW == 0) {
                meter.proceed(0);
            }
        }
    }
}
