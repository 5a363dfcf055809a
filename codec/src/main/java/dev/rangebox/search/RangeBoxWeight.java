package dev.rangebox.search;

import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a {@link RangeBoxQuery} on each segment: from its structure if it has one, and otherwise value by value. */
final class RangeBoxWeight extends ConstantScoreWeight {
    private final RangeBoxQuery query;
    private final ScoreMode scoreMode;
    private final int maxCountChecks;

    /** A weight that declines to count a segment where deletions would have it check more than so many documents. */
    RangeBoxWeight(RangeBoxQuery query, ScoreMode scoreMode, float boost, int maxCountChecks) {
        super(query, boost);
        this.query = query;
        this.scoreMode = scoreMode;
        this.maxCountChecks = maxCountChecks;
    }

    @Override
    public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext context) throws IOException {
        BinaryDocValues values = context.reader().getBinaryDocValues(query.field());
        if (values == null) {
            return null;
        }
        ValueMatcher matcher = new ValueMatcher(query.field(), query.box());
        if (values instanceof BoxValues stored && matcher.canSearch(stored)) {
            BoxSearch search = matcher.search(stored);
            return search.bound() == 0 ? null : new BoxPlanner(context.reader(), stored, search, scoreMode, score());
        }
        return new DefaultScorerSupplier(new ConstantScoreScorer(score(), scoreMode, matcher.scan(values)));
    }

    @Override
    public int count(LeafReaderContext context) throws IOException {
        BinaryDocValues values = context.reader().getBinaryDocValues(query.field());
        if (values == null) {
            return 0;
        }
        ValueMatcher matcher = new ValueMatcher(query.field(), query.box());
        return values instanceof BoxValues stored && matcher.canSearch(stored)
                ? new LiveCount(context.reader(), stored, matcher.search(stored)).count(maxCountChecks)
                : -1;
    }

    @Override
    public boolean isCacheable(LeafReaderContext context) {
        return DocValues.isCacheable(context, query.field());
    }
}
