package dev.rangebox.segment;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.ThreadInterruptedException;

/**
 * The heap that all the merges of this process share for their blocks. They wait for it in order of arrival.
 *
 * <p>A merge scheduler may pause a large merge until a smaller one is done, and the two would then wait for each other.
 * So when the holders stand still, the first in line goes on with an eighth of the budget on top.
 */
public final class HeapBudget {
    /** A quarter of the heap. Holders that show no progress for two seconds stand still. */
    public static final HeapBudget SHARED = new HeapBudget(Runtime.getRuntime().maxMemory() / 4, 50);

    /** A merge that needs less than this share of the budget does not wait behind a large one. */
    private static final int SMALL = 32;

    private static final int OVERDRAFT = 8;
    private static final int POLLS_OF_A_STANDSTILL = 40;

    private final long total;
    private final long pollMillis;
    private final Deque<Object> waiting = new ArrayDeque<>();
    private final AtomicLong progress = new AtomicLong();
    private long taken;

    HeapBudget(long total, long pollMillis) {
        this.total = total;
        this.pollMillis = pollMillis;
    }

    public long total() {
        return total;
    }

    /** Waits for so many bytes, or for all of the budget if that is less, unless {@code abortCheck} throws first. */
    public Lease take(long bytes, IORunnable abortCheck) throws IOException {
        long wanted = Math.min(bytes, total);
        Object ticket = new Object();
        enqueue(ticket);
        try {
            long seen = progress.get();
            for (int still = 0; ; still++) {
                long granted = tryTake(ticket, wanted, still >= POLLS_OF_A_STANDSTILL);
                if (granted >= 0) {
                    return new Lease(granted, wanted > total / SMALL);
                }
                abortCheck.run();
                Thread.sleep(pollMillis);
                long now = progress.get();
                still = now == seen && isFirst(ticket) ? still : 0;
                seen = now;
            }
        } catch (InterruptedException e) {
            throw new ThreadInterruptedException(e);
        } finally {
            dequeue(ticket);
        }
    }

    /** The bytes granted, or -1. */
    private synchronized long tryTake(Object ticket, long wanted, boolean standstill) {
        boolean fits = wanted <= total / SMALL
                ? taken + wanted <= total + total / 4
                : isFirst(ticket) && taken + wanted <= total;
        if (!fits && !standstill) {
            return -1;
        }
        long granted = fits ? wanted : Math.min(wanted, total / OVERDRAFT);
        taken += granted;
        return granted;
    }

    private synchronized void enqueue(Object ticket) {
        waiting.add(ticket);
    }

    private synchronized void dequeue(Object ticket) {
        waiting.remove(ticket);
    }

    private synchronized boolean isFirst(Object ticket) {
        return ticket.equals(waiting.peek());
    }

    private synchronized void give(long bytes) {
        taken -= bytes;
    }

    /** Heap that one merge holds until it closes this. */
    public final class Lease implements AutoCloseable {
        private final long bytes;
        private final boolean large;

        private Lease(long bytes, boolean large) {
            this.bytes = bytes;
            this.large = large;
        }

        public long bytes() {
            return bytes;
        }

        /** Tells those who wait that this merge is not paused. Small merges come and go, and prove nothing. */
        public void showProgress() {
            if (large) {
                progress.incrementAndGet();
            }
        }

        @Override
        public void close() {
            give(bytes);
        }
    }
}
