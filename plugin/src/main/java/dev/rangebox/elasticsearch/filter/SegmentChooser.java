package dev.rangebox.elasticsearch.filter;

import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/**
 * Decides for each segment whether a filter is answered by its box or by its ranges.
 *
 * <p>The box must cover the segment. It also checks each document with several values on every search, so where those
 * are many, it gives way to ranges that have fewer candidates.
 */
public final class SegmentChooser {

    /** Checking this many documents takes about as long as estimating the ranges would. */
    private static final int FEW_MULTI_VALUED = 1024;

    /** The ranges check about this many candidates in the time that the box checks one such document. */
    private static final int CANDIDATES_PER_CHECK = 2;

    private final BoxFilter filter;
    private final IndexSearcher searcher;
    private final ScoreMode scoreMode;
    private final float boost;
    private @Nullable Weight ranges;

    public SegmentChooser(BoxFilter filter, IndexSearcher searcher, ScoreMode scoreMode, float boost) {
        this.filter = filter;
        this.searcher = searcher;
        this.scoreMode = scoreMode;
        this.boost = boost;
    }

    public boolean prefersBox(LeafReaderContext segment) throws IOException {
        RangeBoxStats stats = filter.stats(segment.reader());
        if (!filter.covers(segment.reader(), stats)) {
            return false;
        }
        long checks = Objects.requireNonNull(stats).multiValued();
        if (checks <= FEW_MULTI_VALUED) {
            return true;
        }
        ScorerSupplier candidates = ranges().scorerSupplier(segment);
        return candidates != null && candidates.cost() > checks * CANDIDATES_PER_CHECK;
    }

    /** The ranges, with a constant score. */
    Weight ranges() throws IOException {
        if (ranges == null) {
            Query query = searcher.rewrite(new ConstantScoreQuery(filter.ranges()));
            ranges = searcher.createWeight(query, scoreMode, boost);
        }
        return ranges;
    }
}
