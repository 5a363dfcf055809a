package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Task;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.core.Releasable;

/** The memory and the time that one aggregation may use. Closing it gives all the memory back. */
final class BreakerBudget implements Releasable {
    /** Small reservations are rounded up, since each visit to the breaker measures the heap. */
    private static final long STEP_BYTES = 16 * 1024;

    private static final int TICKS_BETWEEN_CHECKS = 1 << 12;

    private final CircuitBreaker breaker;
    private final String label;
    private final Runnable check;
    private final Batch batch;
    private long used;
    private long charged;
    private int ticks;

    /** {@code check} throws when the search is cancelled or out of time. */
    BreakerBudget(CircuitBreaker breaker, String aggregation, Runnable check) {
        this.breaker = breaker;
        this.label = "<agg [" + aggregation + "]>";
        this.check = check;
        this.batch = new Batch().withCancellation(check);
    }

    /** Call before allocating: throws if the breaker has no room. */
    void reserve(long bytes) {
        long missing = used + bytes - charged;
        if (missing > 0) {
            long charge = Math.max(missing, STEP_BYTES);
            breaker.addEstimateBytesAndMaybeBreak(charge, label);
            charged += charge;
        }
        used += bytes;
    }

    void release(long bytes) {
        used -= bytes;
        if (charged - used > 4 * STEP_BYTES) {
            breaker.addWithoutBreaking(used - charged);
            charged = used;
        }
    }

    /** Reserves memory until the result is closed. */
    Releasable borrow(long bytes) {
        reserve(bytes);
        return () -> release(bytes);
    }

    /** Reserves what an algorithm needs while it runs. */
    Releasable borrow(Task task, int size, int axes) {
        return borrow(batch.workingBytes(task, size, axes));
    }

    /** The algorithms, set to stop when the search does. */
    Batch batch() {
        return batch;
    }

    void check() {
        check.run();
    }

    /** Marks one small step of a loop, and checks now and then whether to stop. */
    void tick() {
        if (++ticks % TICKS_BETWEEN_CHECKS == 0) {
            check.run();
        }
    }

    @Override
    public void close() {
        breaker.addWithoutBreaking(-charged);
        charged = 0;
        used = 0;
    }
}
