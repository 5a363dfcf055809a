package dev.rangebox.elasticsearch.aggregations;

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

/** Carries a {@link Question} in a search request. */
final class QuestionBuilder extends AbstractAggregationBuilder<QuestionBuilder> {
    private final Question question;

    QuestionBuilder(String name, Question question) {
        super(name);
        this.question = question;
    }

    QuestionBuilder(Operation operation, StreamInput in) throws IOException {
        super(in);
        question = Question.read(operation, in);
    }

    private QuestionBuilder(QuestionBuilder other, AggregatorFactories.Builder children, Map<String, Object> metadata) {
        super(other, children, metadata);
        question = other.question;
    }

    Question question() {
        return question;
    }

    @Override
    public String getType() {
        return question.operation().type();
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
    public QuestionBuilder subAggregations(AggregatorFactories.Builder children) {
        if (children.count() > 0) {
            throw new IllegalArgumentException(
                    "[" + getType() + "] aggregation [" + name + "] cannot accept sub-aggregations");
        }
        return super.subAggregations(children);
    }

    @Override
    protected AggregationBuilder shallowCopy(AggregatorFactories.Builder children, Map<String, Object> metadata) {
        return new QuestionBuilder(this, children, metadata);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A rewrite that changes nothing returns the same instance.
    protected AggregationBuilder doRewrite(QueryRewriteContext context) throws IOException {
        QueryBuilder left = rewrite(question.left(), context);
        QueryBuilder right = rewrite(question.right(), context);
        return left == question.left() && right == question.right()
                ? this
                : new QuestionBuilder(name, question.withQueries(left, right));
    }

    private static @Nullable QueryBuilder rewrite(@Nullable QueryBuilder query, QueryRewriteContext context)
            throws IOException {
        return query == null ? null : Rewriteable.rewrite(query, context);
    }

    @Override
    protected AggregatorFactory doBuild(
            AggregationContext context, AggregatorFactory parent, AggregatorFactories.Builder children)
            throws IOException {
        return new ShardFactory(name, question, context, parent, children, metadata);
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        question.writeTo(out);
    }

    @Override
    protected XContentBuilder internalXContent(XContentBuilder json, Params params) throws IOException {
        return question.toXContent(json);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof QuestionBuilder that && super.equals(that) && question.equals(that.question);
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), question);
    }
}
