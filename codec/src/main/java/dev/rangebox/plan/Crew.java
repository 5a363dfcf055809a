package dev.rangebox.plan;

import dev.rangebox.rank.Costs.OfPlans;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.IntSupplier;
import org.apache.lucene.search.TaskExecutor;
import org.apache.lucene.util.IORunnable;

/**
 * The threads that may share a run. The calling thread is one of them, and never waits for one that has not started.
 *
 * @param free how many more threads could start at once
 */
public record Crew(Executor executor, IntSupplier free) {
    /** Only the calling thread. */
    public static final Crew ALONE = new Crew(Runnable::run, () -> 0);

    /** A piece of work, of about so many nanoseconds. Those with equal owners run one after another. */
    record Job(Object owner, double nanos, IORunnable work) {}

    /** Runs some jobs, the longest first. After a failure it starts no more. */
    void run(List<Job> jobs) throws IOException {
        double nanos = 0;
        for (Job job : jobs) {
            nanos += job.nanos;
        }
        int wanted = (int) Math.min(jobs.size() - 1, nanos / OfPlans.HANDOVER);
        int helpers = wanted <= 0 ? 0 : Math.min(wanted, free.getAsInt());
        if (helpers <= 0) {
            for (Job job : jobs) {
                job.work.run();
            }
            return;
        }
        Map<Object, List<Job>> byOwner = new LinkedHashMap<>();
        jobs.stream()
                .sorted(Comparator.comparingDouble(job -> -job.nanos))
                .forEach(job -> byOwner.computeIfAbsent(job.owner, owner -> new ArrayList<>())
                        .add(job));
        Queue<List<Job>> waiting = new ConcurrentLinkedQueue<>(byOwner.values());
        Callable<Boolean> worker = () -> {
            try {
                for (List<Job> next = waiting.poll(); next != null; next = waiting.poll()) {
                    for (Job job : next) {
                        job.work.run();
                    }
                }
                return true;
            } finally {
                waiting.clear();
            }
        };
        new TaskExecutor(executor).invokeAll(Collections.nCopies(1 + helpers, worker));
    }
}
