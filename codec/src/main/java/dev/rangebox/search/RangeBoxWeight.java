package dev.rangebox.search;

import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a {@link RangeBoxQuery} on each segment. */
final class RangeBoxWeight extends ConstantScoreWeight {
    private final RangeBoxQuery query;
    private final ScoreMode scoreMode;

    RangeBoxWeight(RangeBoxQuery query, ScoreMode scoreMode, float boost) {
        super(query, boost);
        this.query = query;
        this.scoreMode = scoreMode;
    }

    @Override
    public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext context) throws IOException {
        BinaryDocValues values = context.reader().getBinaryDocValues(query.field());
        if (values == null) {
            return null;
        }
        ValueMatcher matcher = new ValueMatcher(query.field(), query.box());
        return new DefaultScorerSupplier(new ConstantScoreScorer(score(), scoreMode, matcher.scan(values)));
    }

    @Override
    public boolean isCacheable(LeafReaderContext context) {
        return DocValues.isCacheable(context, query.field());
    }
}
