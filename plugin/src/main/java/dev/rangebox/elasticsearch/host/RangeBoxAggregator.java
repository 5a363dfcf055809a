package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.lucene.search.ScoreMode;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.jspecify.annotations.Nullable;

/** An aggregator whose result is known before any document is collected. A profile shows this class's name. */
final class RangeBoxAggregator extends Aggregator {
    /** Stands as the parent of aggregators that will not collect. */
    static final Aggregator NO_ANSWER = new RangeBoxAggregator("", null, null, 0);

    private final String name;
    private final @Nullable Aggregator parent;
    private final @Nullable InternalAggregation result;
    private final long nanos;
    private Aggregator[] children = {};

    private RangeBoxAggregator(
            String name, @Nullable Aggregator parent, @Nullable InternalAggregation result, long nanos) {
        this.name = name;
        this.parent = parent;
        this.result = result;
        this.nanos = nanos;
    }

    /**
     * Takes the place of a top-level aggregator, in the search's profile too.
     *
     * @param nanos how long all answers of the shard took
     */
    static Aggregator of(InternalAggregation result, Aggregator replaced, long nanos, AggregationContext context)
            throws IOException {
        RangeBoxAggregator top = new RangeBoxAggregator(result.getName(), null, result, nanos);
        if (!context.profiling()) {
            return top;
        }
        Aggregator profiled = top.withChildrenOf(replaced, context);
        profiled.preCollection();
        return profiled;
    }

    private Aggregator withChildrenOf(Aggregator replaced, AggregationContext context) throws IOException {
        Aggregator[] inner = replaced.subAggregators();
        children = new Aggregator[inner.length];
        for (int i = 0; i < inner.length; i++) {
            children[i] = new RangeBoxAggregator(inner[i].name(), this, null, 0).withChildrenOf(inner[i], context);
        }
        return context.profileIfEnabled(this);
    }

    @Override
    public void collectDebugInfo(BiConsumer<String, Object> add) {
        add.accept("all_answers_in_nanos", nanos);
    }

    @Override
    public InternalAggregation[] buildAggregations(LongArray buckets) {
        return new InternalAggregation[] {Objects.requireNonNull(result)};
    }

    @Override
    public InternalAggregation buildEmptyAggregation() {
        throw new IllegalStateException("only an aggregation within another is asked for an empty result");
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public @Nullable Aggregator parent() {
        return parent;
    }

    @Override
    public @Nullable Aggregator subAggregator(String name) {
        return null;
    }

    @Override
    public Aggregator[] subAggregators() {
        return children;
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
    public void preCollection() throws IOException {
        for (Aggregator child : children) {
            child.preCollection();
        }
    }

    @Override
    public void postCollection() {}

    @Override
    public void releaseAggregations() {}

    @Override
    public void close() {}
}
