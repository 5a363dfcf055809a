package dev.rangebox.search;

import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import java.util.List;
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
    private final LeafBoxes boxes;

    /** A weight that declines to count a segment where deletions would have it check more than so many documents. */
    RangeBoxWeight(
            RangeBoxQuery query, List<LeafReaderContext> leaves, ScoreMode scoreMode, float boost, int maxCountChecks) {
        super(query, boost);
        this.query = query;
        this.scoreMode = scoreMode;
        this.maxCountChecks = maxCountChecks;
        this.boxes = new LeafBoxes(query.field(), query.box(), leaves);
    }

    @Override
    public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext context) throws IOException {
        BinaryDocValues values = context.reader().getBinaryDocValues(query.field());
        if (values == null) {
            return null;
        }
        ValueMatcher matcher = new ValueMatcher(query.field(), query.box());
        BoxValues stored = BoxValues.of(values);
        if (stored != null && ValueMatcher.canSearch(query.box(), stored)) {
            BoxSearch search =
                    new BoxSearch(stored, boxes.of(context, stored, scoreMode.isExhaustive()), matcher::matches);
            return search.bound() == 0
                    ? null
                    : new BoxPlanner(context.reader(), query.field(), stored, search, scoreMode, score());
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
        BoxValues stored = BoxValues.of(values);
        if (stored == null || !ValueMatcher.canSearch(query.box(), stored)) {
            return -1;
        }
        BoxSearch search = new BoxSearch(stored, boxes.of(context, stored, true), matcher::matches);
        return new LiveCount(context.reader(), query.field(), stored, search, new HitList(search))
                .count(maxCountChecks);
    }

    @Override
    public boolean isCacheable(LeafReaderContext context) {
        return DocValues.isCacheable(context, query.field());
    }
}
