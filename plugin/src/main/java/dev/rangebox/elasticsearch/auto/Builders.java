package dev.rangebox.elasticsearch.auto;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.util.concurrent.EsExecutors;
import org.elasticsearch.common.util.concurrent.EsRejectedExecutionException;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;
import org.elasticsearch.threadpool.ExecutorBuilder;
import org.elasticsearch.threadpool.ScalingExecutorBuilder;
import org.elasticsearch.threadpool.ThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * The threads that build. There is no queue: each takes the most pressing segment of the node, gives it a turn, and
 * looks again. A small segment goes before a large one, but one that has waited long enough goes before any.
 */
final class Builders {
    private static final String POOL = "range_box_build";
    private static final Logger LOGGER = LogManager.getLogger(Builders.class);
    private static final int PROCESSORS_FOR_A_THREAD = 8;
    private static final int MOST_THREADS = 4;

    /** How long a segment lets smaller ones go first, for each of its documents. */
    private static final long PATIENCE_NANOS = 200;

    private final Collection<ShardParts> shards;
    private final ThreadPool threads;
    private final Eviction eviction;
    private final CircuitBreaker breaker;
    private final int busyAt;
    private final Object claiming = new Object();
    private int running;
    private boolean woken;

    Builders(
            Collection<ShardParts> shards,
            ThreadPool threads,
            Settings settings,
            Eviction eviction,
            CircuitBreaker breaker) {
        this.shards = shards;
        this.threads = threads;
        this.eviction = eviction;
        this.breaker = breaker;
        this.busyAt = Math.max(1, EsExecutors.allocatedProcessors(settings) / 2);
    }

    static ExecutorBuilder<?> pool(Settings settings) {
        int size = Math.clamp(EsExecutors.allocatedProcessors(settings) / PROCESSORS_FOR_A_THREAD, 1, MOST_THREADS);
        return new ScalingExecutorBuilder(POOL, 0, size, TimeValue.timeValueMinutes(1), true);
    }

    /** Starts another thread, if the pool has one to spare. */
    synchronized void wake() {
        woken = true;
        if (running < threads.info(POOL).getMax()) {
            try {
                threads.executor(POOL).execute(this::work);
                running++;
            } catch (EsRejectedExecutionException e) {
                LOGGER.trace("the node is shutting down", e);
            }
        }
    }

    private void work() {
        Throttle throttle = new Throttle(this::isNodeBusy);
        boolean again = true;
        while (again) {
            try {
                again = takeTurn(throttle);
            } catch (RuntimeException e) {
                LOGGER.warn("cannot build automatic boxes", e);
                again = false;
            }
            again = again || goesOn();
        }
    }

    /** A thread that was woken while it looked for work must look again. */
    private synchronized boolean goesOn() {
        boolean again = woken;
        woken = false;
        running -= again ? 0 : 1;
        return again;
    }

    private boolean takeTurn(Throttle throttle) {
        SegmentTurn turn = claim(throttle);
        if (turn == null) {
            return false;
        }
        try {
            if (turn.run()) {
                return true;
            }
            turn.shard().sync();
            return turn.shard().segment(turn.segment().id) == null;
        } finally {
            turn.shard().setBusy(turn.segment(), false);
        }
    }

    private @Nullable SegmentTurn claim(Throttle throttle) {
        SegmentTurn best = null;
        int waiting = 0;
        synchronized (claiming) {
            long now = System.nanoTime();
            long earliest = Long.MAX_VALUE;
            for (ShardParts shard : shards) {
                for (SegmentParts segment : shard.waiting()) {
                    waiting++;
                    long due = shard.waitingSince(segment) - now + segment.maxDoc * PATIENCE_NANOS;
                    if (due < earliest) {
                        earliest = due;
                        best = new SegmentTurn(shard, segment, eviction, breaker, throttle);
                    }
                }
            }
            if (best != null) {
                best.shard().setBusy(best.segment(), true);
            }
        }
        if (waiting > 1) {
            wake();
        }
        return best;
    }

    private boolean isNodeBusy() {
        int active = 0;
        for (String pool : List.of(ThreadPool.Names.SEARCH, ThreadPool.Names.WRITE)) {
            active += threads.executor(pool) instanceof ThreadPoolExecutor own ? own.getActiveCount() : 0;
        }
        return active >= busyAt;
    }
}
