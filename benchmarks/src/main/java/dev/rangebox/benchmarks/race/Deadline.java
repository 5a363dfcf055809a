package dev.rangebox.benchmarks.race;

/** A moment on the clock of {@link System#nanoTime}. */
public record Deadline(long nanoTime) {
    static Deadline inMillis(long millis) {
        return new Deadline(System.nanoTime() + millis * 1_000_000);
    }

    boolean passed() {
        return System.nanoTime() - nanoTime >= 0;
    }
}
