package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Operation;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryRewriteContext;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.search.aggregations.AbstractAggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/** Carries a {@link OfflineParameters} in a search request. */
final class OfflineAggregationBuilder extends AbstractAggregationBuilder<OfflineAggregationBuilder> {
    private final OfflineParameters parameters;

    OfflineAggregationBuilder(String name, OfflineParameters parameters) {
        super(name);
        this.parameters = parameters;
    }

    OfflineAggregationBuilder(Operation operation, StreamInput in) throws IOException {
        super(in);
        parameters = OfflineParameters.read(operation, in);
    }

    private OfflineAggregationBuilder(
            OfflineAggregationBuilder other, AggregatorFactories.Builder children, Map<String, Object> metadata) {
        super(other, children, metadata);
        parameters = other.parameters;
    }

    OfflineParameters parameters() {
        return parameters;
    }

    @Override
    public String getType() {
        return parameters.spec().operation().type();
    }

    @Override
    public BucketCardinality bucketCardinality() {
        return BucketCardinality.NONE;
    }

    @Override
    public TransportVersion getMinimalSupportedVersion() {
        return TransportVersion.zero();
    }

    /** Slices would each fetch ids that the shard as a whole can do without, and each count to the limit alone. */
    @Override
    public boolean supportsParallelCollection(ToLongFunction<String> fieldCardinality) {
        return false;
    }

    @Override
    public OfflineAggregationBuilder subAggregations(AggregatorFactories.Builder children) {
        if (children.count() > 0) {
            throw new IllegalArgumentException(
                    "[" + getType() + "] aggregation [" + name + "] cannot accept sub-aggregations");
        }
        return super.subAggregations(children);
    }

    @Override
    protected AggregationBuilder shallowCopy(AggregatorFactories.Builder children, Map<String, Object> metadata) {
        return new OfflineAggregationBuilder(this, children, metadata);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A rewrite that changes nothing returns the same instance.
    protected AggregationBuilder doRewrite(QueryRewriteContext context) throws IOException {
        QueryBuilder left = rewrite(parameters.left(), context);
        QueryBuilder right = rewrite(parameters.right(), context);
        return left == parameters.left() && right == parameters.right()
                ? this
                : new OfflineAggregationBuilder(name, new OfflineParameters(parameters.spec(), left, right));
    }

    private static @Nullable QueryBuilder rewrite(@Nullable QueryBuilder query, QueryRewriteContext context)
            throws IOException {
        return query == null ? null : Rewriteable.rewrite(query, context);
    }

    @Override
    protected AggregatorFactory doBuild(
            AggregationContext context, AggregatorFactory parent, AggregatorFactories.Builder children)
            throws IOException {
        return new OfflineAggregatorFactory(name, parameters, context, parent, children, metadata);
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        parameters.writeTo(out);
    }

    @Override
    protected XContentBuilder internalXContent(XContentBuilder json, Params params) throws IOException {
        return parameters.toXContent(json);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof OfflineAggregationBuilder that
                && super.equals(that)
                && parameters.equals(that.parameters);
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), parameters);
    }
}
