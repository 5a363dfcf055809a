package dev.rangebox.elasticsearch.aggregations;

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
final class Reducer implements AggregatorReducer {
    /** Shards measure a timeout with a clock that ticks this seldom, so a shorter overrun is no timeout here either. */
    private static final long CLOCK_TICK_MILLIS = 200;

    /**
     * Lists count against {@code search.max_buckets} at this rate. Nothing else bounds a response in which each of
     * many buckets lists {@code size} pairs.
     */
    private static final int RESPONSE_BYTES_PER_BUCKET = 1024;

    private final InternalAnswer leader;
    private final Question question;
    private final AggregationReduceContext context;
    private final Budget budget;
    private Findings findings = Findings.NONE;
    private final List<Part> parts = new ArrayList<>();
    private final Set<Part.Origin> origins = new HashSet<>();

    /** By the shards that have a part here, over this bucket and all their others. */
    private long gathered;

    private int accepted;

    /** From a shard that was the whole search, or from an earlier final reduce. */
    private @Nullable Answer ready;

    Reducer(InternalAnswer leader, Question question, AggregationReduceContext context) {
        this.leader = leader;
        this.question = question;
        this.context = context;
        CircuitBreaker breaker = context.bigArrays().breakerService().getBreaker(CircuitBreaker.REQUEST);
        budget = new Budget(breaker, leader.getName(), this::checkStopped);
    }

    private void checkStopped() {
        if (context.isCanceled().get()) {
            throw new TaskCancelledException("cancelled");
        }
        if (System.currentTimeMillis() - CLOCK_TICK_MILLIS > findings.deadline()) {
            throw Stop.late(Stop.Cause.EXPIRED, question, leader.getName()).toException();
        }
    }

    @Override
    public void accept(InternalAggregation aggregation) {
        InternalAnswer result = (InternalAnswer) aggregation;
        accepted++;
        ready = result.answer();
        findings = findings.strictest(result.findings());
        for (Part part : result.findings().parts()) {
            parts.add(part);
            gathered += origins.add(part.origin()) ? part.origin().gathered() : 0;
        }
        if (gathered > findings.maxGathered()) {
            findings = findings.stoppedBy(Stop.tooMany(question, leader.getName(), findings.maxGathered()));
        }
        if (findings.stop() != null) {
            parts.clear();
        }
    }

    @Override
    public InternalAggregation get() {
        Solver solver = new Solver(question, budget);
        boolean merges = question.operation() == Operation.SKYLINE && accepted > 1;
        findings = findings.with(merges ? solver.mergeSkylines(parts) : parts);
        if (accepted == 1 && ready != null) {
            return finish(ready);
        }
        if (!context.isFinalReduce()) {
            return leader.with(findings, null);
        }
        Stop stop = findings.stop();
        if (stop != null && stop.cause() != Stop.Cause.TIMED_OUT) {
            throw stop.toException();
        }
        return finish(stop == null ? solver.solve(findings.parts()) : Answer.empty(false));
    }

    private InternalAnswer finish(Answer answer) {
        // The answers of the other buckets are no longer reserved, but the breaker sees them on the heap.
        budget.close();
        try {
            context.consumeBucketsAndMaybeBreak(Math.toIntExact(answer.responseBytes() / RESPONSE_BYTES_PER_BUCKET));
        } catch (TooManyBucketsException e) {
            String reason = "lists too much: each kilobyte counts as a bucket against the cluster setting ["
                    + MultiBucketConsumerService.MAX_BUCKET_SETTING.getKey() + "] of [" + e.getMaxBuckets()
                    + "]; lower [size], or ask for fewer buckets";
            throw new TooManyBucketsException(
                    Stop.refusal(question, leader.getName(), reason).message(), e.getMaxBuckets());
        }
        return leader.with(findings, answer);
    }

    @Override
    public void close() {
        budget.close();
    }
}
