package dev.rangebox.elasticsearch.aggregations;

import java.io.IOException;
import java.util.Comparator;
import org.elasticsearch.ElasticsearchTimeoutException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.jspecify.annotations.Nullable;

/**
 * Why there will be no answer. It travels to the final reduce as a result, because an exception would fail only its own
 * shard, and the search would return HTTP 200 with an answer that quietly lacks that shard.
 */
record Stop(Cause cause, String message) implements Writeable {
    /** In order of precedence. */
    enum Cause {
        /** The request cannot be answered: HTTP 400. */
        REFUSED,
        /** A shard stopped collecting. The response says {@code timed_out}, so an empty answer misleads nobody. */
        TIMED_OUT,
        /** Time ran out after collection, when the response can no longer be marked, so the search fails. */
        EXPIRED
    }

    private static final Comparator<Stop> PRECEDENCE =
            Comparator.comparing(Stop::cause).thenComparing(Stop::message);

    static Stop refusal(Question question, String name, String reason) {
        return new Stop(Cause.REFUSED, subject(question, name) + reason);
    }

    static Stop tooMany(Question question, String name, int limit) {
        return refusal(
                question,
                name,
                "would gather more than [" + limit + "] documents; narrow the query, or raise the cluster setting ["
                        + RangeBoxAggregations.MAX_GATHERED_DOCS.getKey() + "]");
    }

    static Stop late(Cause cause, Question question, String name) {
        return new Stop(cause, subject(question, name) + "did not finish within the search's [timeout]");
    }

    private static String subject(Question question, String name) {
        return "[" + question.operation().type() + "] aggregation [" + name + "] ";
    }

    static @Nullable Stop first(@Nullable Stop a, @Nullable Stop b) {
        return a == null || (b != null && PRECEDENCE.compare(b, a) < 0) ? b : a;
    }

    static Stop read(StreamInput in) throws IOException {
        return new Stop(in.readEnum(Cause.class), in.readString());
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeEnum(cause);
        out.writeString(message);
    }

    RuntimeException toException() {
        return cause == Cause.REFUSED
                ? new IllegalArgumentException(message)
                : new ElasticsearchTimeoutException("{}", message);
    }
}
