package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.OfflineSpec;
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
record AbortReason(Cause cause, String message) implements Writeable {
    /** In order of precedence. */
    enum Cause {
        /** The request cannot be answered: HTTP 400. */
        REFUSED,
        /** A shard stopped collecting. The response says {@code timed_out}, so an empty answer misleads nobody. */
        TIMED_OUT,
        /** Time ran out after collection, when the response can no longer be marked, so the search fails. */
        EXPIRED
    }

    private static final Comparator<AbortReason> PRECEDENCE =
            Comparator.comparing(AbortReason::cause).thenComparing(AbortReason::message);

    static AbortReason refusal(OfflineSpec spec, String name, String reason) {
        return new AbortReason(Cause.REFUSED, subject(spec, name) + reason);
    }

    static AbortReason tooMany(OfflineSpec spec, String name, int limit) {
        return refusal(
                spec,
                name,
                "would gather more than [" + limit + "] documents; narrow the query, or raise the cluster setting ["
                        + OfflineAggregations.MAX_GATHERED_DOCS.getKey() + "]");
    }

    static AbortReason late(Cause cause, OfflineSpec spec, String name) {
        return new AbortReason(cause, subject(spec, name) + "did not finish within the search's [timeout]");
    }

    private static String subject(OfflineSpec spec, String name) {
        return "[" + spec.operation().type() + "] aggregation [" + name + "] ";
    }

    static @Nullable AbortReason first(@Nullable AbortReason a, @Nullable AbortReason b) {
        return a == null || (b != null && PRECEDENCE.compare(b, a) < 0) ? b : a;
    }

    static AbortReason read(StreamInput in) throws IOException {
        return new AbortReason(in.readEnum(Cause.class), in.readString());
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
