package dev.rangebox.elasticsearch.host;

import org.apache.lucene.search.ScoreMode;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.metrics.Sum;
import org.jspecify.annotations.Nullable;

/** A top-level aggregator whose result is known before any document is collected. */
final class AnsweredAggregator extends Aggregator {
    /** Stands as the parent of aggregators that will not collect. */
    static final Aggregator NO_ANSWER = new AnsweredAggregator(new Sum("", 0, DocValueFormat.RAW, null));

    private final InternalAggregation result;

    AnsweredAggregator(InternalAggregation result) {
        this.result = result;
    }

    @Override
    public InternalAggregation[] buildAggregations(LongArray buckets) {
        return new InternalAggregation[] {result};
    }

    @Override
    public InternalAggregation buildEmptyAggregation() {
        throw new IllegalStateException("only an aggregation within another is asked for an empty result");
    }

    @Override
    public String name() {
        return result.getName();
    }

    @Override
    public @Nullable Aggregator parent() {
        return null;
    }

    @Override
    public @Nullable Aggregator subAggregator(String name) {
        return null;
    }

    @Override
    public Aggregator[] subAggregators() {
        return new Aggregator[0];
    }

    @Override
    public LeafBucketCollector getLeafCollector(AggregationExecutionContext segment) {
        return LeafBucketCollector.NO_OP_COLLECTOR;
    }

    @Override
    public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE_NO_SCORES;
    }

    @Override
    public void preCollection() {}

    @Override
    public void postCollection() {}

    @Override
    public void releaseAggregations() {}

    @Override
    public void close() {}
}
