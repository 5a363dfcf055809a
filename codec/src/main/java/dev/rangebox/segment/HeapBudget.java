package dev.rangebox.segment;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.ThreadInterruptedException;

/** The heap that all the merges of this process share for their blocks. They wait for it in order of arrival. */
final class HeapBudget {
    /** A quarter of the heap. */
    static final HeapBudget SHARED = new HeapBudget(Runtime.getRuntime().maxMemory() / 4);

    /** A block of less than this share of the budget does not wait behind a large one. */
    private static final int SMALL = 32;

    private static final long POLL_MILLIS = 50;

    private final long total;
    private final Deque<Object> waiting = new ArrayDeque<>();
    private long taken;

    HeapBudget(long total) {
        this.total = total;
    }

    long total() {
        return total;
    }

    /** Waits for so many bytes, or for all of the budget if that is less, unless {@code abortCheck} throws first. */
    synchronized void take(long bytes, IORunnable abortCheck) throws IOException {
        Object ticket = new Object();
        waiting.add(ticket);
        try {
            while (!mayTake(ticket, bytes)) {
                abortCheck.run();
                wait(POLL_MILLIS);
            }
            taken += bytes;
        } catch (InterruptedException e) {
            throw new ThreadInterruptedException(e);
        } finally {
            waiting.remove(ticket);
            notifyAll();
        }
    }

    private boolean mayTake(Object ticket, long bytes) {
        if (bytes <= total / SMALL && taken + bytes <= total + total / 4) {
            return true;
        }
        return ticket.equals(waiting.peek()) && (taken == 0 || taken + bytes <= total);
    }

    synchronized void give(long bytes) {
        taken -= bytes;
        notifyAll();
    }
}
