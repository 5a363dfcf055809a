package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.NoRoomException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A build that has failed so many times in a row, and is not tried again for twice as long after each.
 *
 * @param at when it last failed, by {@link System#nanoTime}
 */
record Setback(Exception cause, int failures, long at) {
    private static final long FIRST_WAIT = Duration.ofSeconds(2).toNanos();

    /** The longest wait is about half an hour. */
    private static final int MOST_DOUBLINGS = 10;

    static Setback after(@Nullable Setback last, Exception cause) {
        return new Setback(cause, last == null ? 1 : last.failures + 1, System.nanoTime());
    }

    boolean isOver(long now) {
        return now - at >= FIRST_WAIT << Math.min(failures - 1, MOST_DOUBLINGS);
    }

    boolean isForRoom() {
        return cause instanceof NoRoomException;
    }

    /** What the failure has shown of the file's size. */
    long leastBytes() {
        return cause instanceof NoRoomException full ? full.leastBytes() : 0;
    }
}
