package dev.rangebox.benchmarks.batch;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Times whole calls.
 *
 * @param seconds how long to go on repeating one call
 * @param cpuTime read the thread's CPU time in place of the clock
 */
record Timer(double seconds, boolean cpuTime) {
    double nowMillis() {
        return (cpuTime ? ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() : System.nanoTime()) / 1e6;
    }

    /** The median milliseconds of the runs that start within the time allowed. Each must give the expected answer. */
    double millis(String name, Object expected, Supplier<?> work) {
        List<Double> times = new ArrayList<>();
        double spent = 0;
        do {
            double start = nowMillis();
            Object answer = work.get();
            double time = nowMillis() - start;
            if (!Objects.deepEquals(expected, answer)) {
                throw new IllegalStateException(name + " gave a different answer");
            }
            times.add(time);
            spent += time;
        } while (spent < 1000 * seconds);
        return median(times);
    }

    /** Of an even number of times, the lower of the middle two. */
    static double median(List<Double> times) {
        return times.stream().sorted().toList().get((times.size() - 1) / 2);
    }
}
