package dev.rangebox.elasticsearch.filter;

import dev.rangebox.io.Damage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the weight of a box on the segments' {@link AutoPoints}. Their files are no part of the index, so damage to one
 * must not fail the shard: the segment is then searched by the filter's ranges.
 */
final class AutoWeight extends ConstantScoreWeight {
    private final Weight box;
    private final BoxFilter filter;
    private final AutoPoints points;
    private final IndexSearcher searcher;
    private final List<LeafReaderContext> views;
    private final ScoreMode scoreMode;

    AutoWeight(
            Weight box, BoxFilter filter, AutoPoints points, IndexSearcher searcher, ScoreMode scoreMode, float boost)
            throws IOException {
        super(box.getQuery(), boost);
        this.box = box;
        this.filter = filter;
        this.points = points;
        this.searcher = searcher;
        this.views = points.view(searcher.getIndexReader().leaves());
        this.scoreMode = scoreMode;
    }

    /** Whether a view has the points. It lacks them if another thread of the search has just found them damaged. */
    private boolean hasPoints(LeafReaderContext segment) throws IOException {
        return views.get(segment.ord).reader().getBinaryDocValues(AutoPoints.NAME) != null;
    }

    private <T extends @Nullable Object> T orElse(LeafReaderContext segment, IOSupplier<T> first, IOSupplier<T> second)
            throws IOException {
        try {
            return hasPoints(segment) ? first.get() : second.get();
        } catch (IOException | RuntimeException e) {
            if (!points.discardsAfter(e, segment)) {
                throw e;
            }
            return second.get();
        }
    }

    /** Apart from the search's own searcher, whose profile takes no weight once the search is under way. */
    private ScorerSupplier ranges(LeafReaderContext segment) throws IOException {
        IndexSearcher plain = new IndexSearcher(searcher.getIndexReader());
        plain.setQueryCache(null);
        ScorerSupplier scorers =
                new SegmentChooser(filter, plain, scoreMode, score()).ranges().scorerSupplier(segment);
        return scorers != null
                ? scorers
                : new DefaultScorerSupplier(new ConstantScoreScorer(score(), scoreMode, DocIdSetIterator.empty()));
    }

    @Override
    public int count(LeafReaderContext segment) throws IOException {
        return orElse(segment, () -> box.count(views.get(segment.ord)), () -> -1);
    }

    @Override
    public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext segment) throws IOException {
        return this.<@Nullable ScorerSupplier>orElse(
                segment,
                () -> {
                    ScorerSupplier scorers = box.scorerSupplier(views.get(segment.ord));
                    return scorers == null ? null : new Guarded(scorers, segment);
                },
                () -> ranges(segment));
    }

    @Override
    public boolean isCacheable(LeafReaderContext segment) {
        return true;
    }

    private final class Guarded extends ScorerSupplier {
        private final ScorerSupplier scorers;
        private final LeafReaderContext segment;

        Guarded(ScorerSupplier scorers, LeafReaderContext segment) {
            this.scorers = scorers;
            this.segment = segment;
        }

        @Override
        public long cost() {
            try {
                return orElse(segment, scorers::cost, () -> ranges(segment).cost());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public Scorer get(long leadCost) throws IOException {
            return orElse(
                    segment,
                    () -> CaughtMatches.of(scorers.get(leadCost), score(), scoreMode, this::harmless),
                    () -> ranges(segment).get(leadCost));
        }

        /** Once a search has some hits there is no way back, so it fails, but not as a corrupt index does. */
        private IOException harmless(CorruptIndexException failure) {
            return Damage.isInStructure(failure) && points.discardsAfter(failure, segment)
                    ? new IOException("a file of an automatic box was damaged: " + failure.getOriginalMessage())
                    : failure;
        }

        @Override
        public BulkScorer bulkScorer() throws IOException {
            BulkScorer all =
                    orElse(segment, scorers::bulkScorer, () -> ranges(segment).bulkScorer());
            return new BulkScorer() {
                @Override
                public int score(LeafCollector collector, @Nullable Bits accept, int min, int max) throws IOException {
                    try {
                        return all.score(collector, accept, min, max);
                    } catch (CorruptIndexException e) {
                        throw harmless(e);
                    }
                }

                @Override
                public long cost() {
                    return Guarded.this.cost();
                }
            };
        }
    }
}
