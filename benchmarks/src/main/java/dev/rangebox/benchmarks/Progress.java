package dev.rangebox.benchmarks;

import java.lang.management.ManagementFactory;

/** Tells the user what a long run is doing, on standard error. */
public final class Progress {
    private Progress() {}

    public static void say(String message) {
        long seconds = ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
        System.err.printf("[%d:%02d] %s%n", seconds / 60, seconds % 60, message);
    }
}
