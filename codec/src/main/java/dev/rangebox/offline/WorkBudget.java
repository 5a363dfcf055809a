package dev.rangebox.offline;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.Task;

/** The memory and the time that one aggregation may use. Closing it gives all the memory back. */
public final class WorkBudget implements AutoCloseable {
    /** Small reservations are rounded up, since each visit to the breaker measures the heap. */
    private static final long STEP_BYTES = 16 * 1024;

    private static final int TICKS_BETWEEN_CHECKS = 1 << 12;

    /** Keeps count of heap for the whole process. */
    public interface Breaker {
        /** Throws if there is no room. */
        void charge(long bytes);

        void refund(long bytes);
    }

    /** Memory that is reserved until this is closed. */
    public interface Loan extends AutoCloseable {
        @Override
        void close();
    }

    private final Breaker breaker;
    private final Runnable check;
    private final Batch batch;
    private long used;
    private long charged;
    private int ticks;

    /** {@code check} throws when the search is cancelled or out of time. */
    public WorkBudget(Breaker breaker, Method method, Runnable check) {
        this.breaker = breaker;
        this.check = check;
        this.batch = new Batch().withMethod(method).withCancellation(check);
    }

    /** Call before allocating: throws if the breaker has no room. */
    public void reserve(long bytes) {
        long missing = used + bytes - charged;
        if (missing > 0) {
            long charge = Math.max(missing, STEP_BYTES);
            breaker.charge(charge);
            charged += charge;
        }
        used += bytes;
    }

    public void release(long bytes) {
        used -= bytes;
        if (charged - used > 4 * STEP_BYTES) {
            breaker.refund(charged - used);
            charged = used;
        }
    }

    /** Reserves memory until the result is closed. */
    Loan borrow(long bytes) {
        reserve(bytes);
        return () -> release(bytes);
    }

    /** Reserves what an algorithm needs while it runs. */
    Loan borrow(Task task, int size, int axes) {
        return borrow(batch.workingBytes(task, size, axes));
    }

    /** The algorithms, set to the chosen method and to stop when the search does. */
    Batch batch() {
        return batch;
    }

    void check() {
        check.run();
    }

    /** Marks one small step of a loop, and checks now and then whether to stop. */
    public void tick() {
        if (++ticks % TICKS_BETWEEN_CHECKS == 0) {
            check.run();
        }
    }

    @Override
    public void close() {
        breaker.refund(charged);
        charged = 0;
        used = 0;
    }
}
