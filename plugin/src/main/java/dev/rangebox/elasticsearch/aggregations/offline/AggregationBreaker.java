package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.WorkBudget;
import org.elasticsearch.common.breaker.CircuitBreaker;

/** Charges a circuit breaker in the name of one aggregation. */
record AggregationBreaker(CircuitBreaker breaker, String aggregation) implements WorkBudget.Breaker {
    @Override
    public void charge(long bytes) {
        breaker.addEstimateBytesAndMaybeBreak(bytes, "<agg [" + aggregation + "]>");
    }

    @Override
    public void refund(long bytes) {
        breaker.addWithoutBreaking(-bytes);
    }
}
