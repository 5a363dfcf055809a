package dev.rangebox.elasticsearch.auto;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Makes one building thread yield. While searches and indexing keep the node busy, the thread rests several times as
 * long as it has worked. So it slows them little, and still finishes under any load.
 */
final class Throttle {
    /** How many times as long as it has worked a build rests, if nobody waits for it and if an operator does. */
    static final int BACKGROUND = 5;

    static final int REQUESTED = 1;

    private static final long STEP = Duration.ofMillis(2).toNanos();

    /** A pause of the whole process must not be paid for many times over. */
    private static final long LONGEST_REST = Duration.ofSeconds(1).toNanos();

    private final BooleanSupplier busy;
    private long workingSince = System.nanoTime();

    Throttle(BooleanSupplier busy) {
        this.busy = busy;
    }

    /** Rests if it is time to, and no longer than the node is busy or the build is wanted. */
    void rest(int times, BooleanSupplier wanted) {
        long start = System.nanoTime();
        long worked = start - workingSince;
        if (worked < STEP) {
            return;
        }
        long rest = Math.min(LONGEST_REST, worked * times);
        while (System.nanoTime() - start < rest && busy.getAsBoolean() && wanted.getAsBoolean()) {
            LockSupport.parkNanos(STEP);
        }
        workingSince = System.nanoTime();
    }
}
