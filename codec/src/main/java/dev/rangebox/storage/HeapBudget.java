package dev.rangebox.storage;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.ThreadInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * The heap that all the merges of this process share for their blocks. They wait for it in order of arrival.
 *
 * <p>A merge scheduler may pause a large merge until a smaller one is done, and the two would then wait for each other.
 * So when the holders stand still, the first in line goes on with less. Two reserves of a quarter of the budget each lie
 * on top, and nothing else does: one for such merges, each of which may take half of what is left of it, and one for
 * small merges, which so neither wait behind a large one nor keep it waiting.
 *
 * <p>A host that keeps its own count of the heap is told of every lease, and has no say in it: a merge must not fail.
 */
public final class HeapBudget {
    /** A quarter of the heap. Holders that show no progress for two seconds stand still. */
    public static final HeapBudget SHARED = new HeapBudget(Runtime.getRuntime().maxMemory() / 4, 50);

    /** A merge that needs less than this share of the budget does not wait behind a large one. */
    private static final int SMALL = 32;

    /** Each reserve is this share of the budget. */
    private static final int RESERVE = 4;

    private static final int POLLS_OF_A_STANDSTILL = 40;

    private final long total;
    private final long pollMillis;
    private final Deque<Object> waiting = new ArrayDeque<>();
    private final AtomicLong progress = new AtomicLong();
    private final List<Lease> leases = new ArrayList<>();
    private LongConsumer meter = bytes -> {};

    private enum Pool {
        MAIN,
        FOR_SMALL,
        FOR_STANDSTILLS
    }

    HeapBudget(long total, long pollMillis) {
        this.total = total;
        this.pollMillis = pollMillis;
    }

    public long total() {
        return total;
    }

    /** Tells a meter, which must not throw, the bytes of each later lease, and their negative when that is closed. */
    public synchronized void chargeTo(LongConsumer meter) {
        this.meter = meter;
    }

    /** Waits for so many bytes, or for all of the budget if that is less, unless {@code abortCheck} throws first. */
    public Lease take(long bytes, IORunnable abortCheck) throws IOException {
        long wanted = Math.min(bytes, total);
        Object ticket = new Object();
        enqueue(ticket);
        try {
            long seen = progress.get();
            for (int still = 0; ; still++) {
                Lease granted = tryTake(ticket, wanted, still >= POLLS_OF_A_STANDSTILL);
                if (granted != null) {
                    return granted;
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

    private synchronized @Nullable Lease tryTake(Object ticket, long wanted, boolean standstill) {
        if (wanted <= total / SMALL && wanted <= free(Pool.FOR_SMALL)) {
            return grant(wanted, Pool.FOR_SMALL);
        }
        long free = free(Pool.MAIN);
        if (isFirst(ticket) && wanted <= free) {
            return grant(wanted, Pool.MAIN);
        }
        if (!standstill) {
            return null;
        }
        long onTop = Math.min(wanted, free(Pool.FOR_STANDSTILLS) / 2);
        return free >= onTop ? grant(Math.min(wanted, free), Pool.MAIN) : grant(onTop, Pool.FOR_STANDSTILLS);
    }

    private long free(Pool pool) {
        long taken = leases.stream()
                .filter(lease -> lease.pool == pool)
                .mapToLong(Lease::bytes)
                .sum();
        return (pool == Pool.MAIN ? total : total / RESERVE) - taken;
    }

    private Lease grant(long bytes, Pool pool) {
        meter.accept(bytes);
        leases.add(new Lease(bytes, pool, meter));
        return leases.getLast();
    }

    /** Whether the calling thread holds heap that a large merge could have. */
    synchronized boolean isHeldByCaller() {
        return leases.stream()
                .anyMatch(lease -> lease.pool != Pool.FOR_SMALL && lease.holder.equals(Thread.currentThread()));
    }

    /** Whether some merge is waiting. */
    synchronized boolean isAwaited() {
        return !waiting.isEmpty();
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

    private synchronized void give(Lease lease) {
        if (leases.remove(lease)) {
            lease.charged.accept(-lease.bytes);
        }
    }

    /** Heap that one merge holds until it closes this. */
    public final class Lease implements AutoCloseable {
        private final long bytes;
        private final Pool pool;
        private final LongConsumer charged;
        private final Thread holder = Thread.currentThread();

        private Lease(long bytes, Pool pool, LongConsumer charged) {
            this.bytes = bytes;
            this.pool = pool;
            this.charged = charged;
        }

        public long bytes() {
            return bytes;
        }

        /** Tells those who wait that this merge is not paused. Small merges come and go, and prove nothing. */
        public void showProgress() {
            if (pool != Pool.FOR_SMALL) {
                progress.incrementAndGet();
            }
        }

        @Override
        public void close() {
            give(this);
        }
    }
}
