package dev.rangebox.elasticsearch.stats;

import dev.rangebox.deletions.DeletionHost;
import java.util.concurrent.Executor;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.indices.breaker.BreakerSettings;
import org.elasticsearch.monitor.jvm.JvmInfo;

/**
 * Counts the structures over deleted documents against a circuit breaker of their own. A refusal fails no search: that
 * goes on without them.
 *
 * @param builds where long builds run
 */
public record BreakerHost(CircuitBreaker breaker, Executor builds) implements DeletionHost {
    private static final String NAME = "range_box";
    private static final String LABEL = "range_box deletions";

    /** The limit is one part in so many of the heap, unless {@code breaker.range_box.limit} says otherwise. */
    private static final int HEAP_SHARE = 10;

    /** The breaker's settings, before the node's own are applied. */
    public static BreakerSettings defaults() {
        long limit = JvmInfo.jvmInfo().getMem().getHeapMax().getBytes() / HEAP_SHARE;
        return new BreakerSettings(NAME, limit, 1, CircuitBreaker.Type.MEMORY, CircuitBreaker.Durability.PERMANENT);
    }

    @Override
    public boolean tryReserve(long bytes) {
        // A full cache is no failure, so it should not show as a trip for every search.
        if (breaker.getLimit() >= 0 && bytes > breaker.getLimit() - breaker.getUsed()) {
            return false;
        }
        try {
            breaker.addEstimateBytesAndMaybeBreak(bytes, LABEL);
            return true;
        } catch (CircuitBreakingException e) {
            return false;
        }
    }

    @Override
    public void release(long bytes) {
        breaker.addWithoutBreaking(-bytes);
    }

    @Override
    public void execute(Runnable build) {
        builds.execute(build);
    }
}
