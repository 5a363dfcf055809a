package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.AnswerBuilder;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
import dev.rangebox.offline.ShardRows;
import dev.rangebox.offline.WorkBudget;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.MultiBucketConsumerService;
import org.elasticsearch.search.aggregations.MultiBucketConsumerService.TooManyBucketsException;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;

/** Joins the results for one bucket. A partial reduce prunes and checks the limit; the final one also answers. */
final class OfflineAggregatorReducer implements AggregatorReducer {
    /** Shards measure a timeout with a clock that ticks this seldom, so a shorter overrun is no timeout here either. */
    private static final long CLOCK_TICK_MILLIS = 200;

    /**
     * Lists count against {@code search.max_buckets} at this rate. Nothing else bounds a response in which each of
     * many buckets lists {@code size} pairs.
     */
    private static final int RESPONSE_BYTES_PER_BUCKET = 1024;

    private final InternalOfflineAggregation leader;
    private final OfflineSpec spec;
    private final AggregationReduceContext context;
    private final WorkBudget budget;
    private PartialResult partial = PartialResult.NONE;
    private final List<ShardRows> parts = new ArrayList<>();
    private final Set<ShardRows.Origin> origins = new HashSet<>();

    /** By the shards that have a part here, over this bucket and all their others. */
    private long gathered;

    private int accepted;

    /** From a shard that was the whole search, or from an earlier final reduce. */
    private @Nullable Answer ready;

    OfflineAggregatorReducer(InternalOfflineAggregation leader, OfflineSpec spec, AggregationReduceContext context) {
        this.leader = leader;
        this.spec = spec;
        this.context = context;
        CircuitBreaker breaker = context.bigArrays().breakerService().getBreaker(CircuitBreaker.REQUEST);
        budget = new WorkBudget(new AggregationBreaker(breaker, leader.getName()), spec.method(), this::checkStopped);
    }

    private void checkStopped() {
        if (context.isCanceled().get()) {
            throw new TaskCancelledException("cancelled");
        }
        if (System.currentTimeMillis() - CLOCK_TICK_MILLIS > partial.deadline()) {
            throw AbortReason.late(AbortReason.Cause.EXPIRED, spec, leader.getName())
                    .toException();
        }
    }

    @Override
    public void accept(InternalAggregation aggregation) {
        InternalOfflineAggregation result = (InternalOfflineAggregation) aggregation;
        accepted++;
        ready = result.answer();
        partial = partial.strictest(result.partial());
        for (ShardRows part : result.partial().parts()) {
            parts.add(part);
            gathered += origins.add(part.origin()) ? part.origin().gathered() : 0;
        }
        if (gathered > partial.maxGathered()) {
            partial = partial.abortedBy(AbortReason.tooMany(spec, leader.getName(), partial.maxGathered()));
        }
        if (partial.abort() != null) {
            parts.clear();
        }
    }

    @Override
    public InternalAggregation get() {
        AnswerBuilder answers = new AnswerBuilder(spec, budget, AnswerXContent::dateText);
        boolean merges = spec.operation() == Operation.SKYLINE && accepted > 1;
        partial = partial.with(merges ? answers.mergeSkylines(parts) : parts);
        if (accepted == 1 && ready != null) {
            if (spec.unpaired() != null && !ready.unpaired()) {
                String reason = "cannot answer [unpaired], since the only shard of the search is on a node with an"
                        + " earlier release of range-box; upgrade that node";
                throw AbortReason.refusal(spec, leader.getName(), reason).toException();
            }
            return finish(ready);
        }
        if (!context.isFinalReduce()) {
            return leader.with(partial, null);
        }
        AbortReason abort = partial.abort();
        if (abort != null && abort.cause() != AbortReason.Cause.TIMED_OUT) {
            throw abort.toException();
        }
        return finish(abort == null ? answers.solve(partial.parts()) : Answer.empty(false, spec.unpaired() != null));
    }

    private InternalOfflineAggregation finish(Answer answer) {
        // The answers of the other buckets are no longer reserved, but the breaker sees them on the heap.
        budget.close();
        try {
            context.consumeBucketsAndMaybeBreak(Math.toIntExact(answer.responseBytes() / RESPONSE_BYTES_PER_BUCKET));
        } catch (TooManyBucketsException e) {
            String reason = "lists too much: each kilobyte counts as a bucket against the cluster setting ["
                    + MultiBucketConsumerService.MAX_BUCKET_SETTING.getKey() + "] of [" + e.getMaxBuckets()
                    + "]; lower [size], or ask for fewer buckets";
            throw new TooManyBucketsException(
                    AbortReason.refusal(spec, leader.getName(), reason).message(), e.getMaxBuckets());
        }
        return leader.with(partial, answer);
    }

    @Override
    public void close() {
        budget.close();
    }
}
