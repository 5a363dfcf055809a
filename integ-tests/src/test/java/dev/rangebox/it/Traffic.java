package dev.rangebox.it;

import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Threads that each repeat a step until closed. A step that fails makes the test fail. */
final class Traffic implements AutoCloseable {
    private record Loop(CompletableFuture<Void> end, AtomicLong rounds) {
        void assertRunning() {
            if (end.isCompletedExceptionally()) {
                throw new AssertionError("a step failed", end.exceptionNow());
            }
        }
    }

    private final List<Loop> loops = new ArrayList<>();
    private volatile boolean closed;

    Traffic(Runnable... steps) {
        for (Runnable step : steps) {
            AtomicLong rounds = new AtomicLong();
            loops.add(new Loop(
                    inBackground(() -> {
                        while (!closed) {
                            step.run();
                            rounds.incrementAndGet();
                        }
                    }),
                    rounds));
        }
    }

    /** Writes to the index and compares it with {@code bool}. Nothing else may write to it meanwhile. */
    static Traffic on(BoxIndex index) {
        Comparison comparison = index.comparison();
        Runnable write = () -> {
            index.add(60).changeEachOnce(40);
            // Unlike a write or a search, a refresh fails when it misses a copy on a node that has just left.
            index.client().send("POST", index.path("_refresh"), null);
        };
        return new Traffic(write, comparison::assertOneBox);
    }

    /** Runs one task on a thread of its own. */
    static CompletableFuture<Void> inBackground(Runnable task) {
        return CompletableFuture.runAsync(task, Thread::startVirtualThread);
    }

    /** Waits until every step has been done so many more times. */
    void awaitRounds(int rounds) {
        List<Long> goals =
                loops.stream().map(loop -> loop.rounds().get() + rounds).toList();
        for (int i = 0; i < loops.size(); i++) {
            Loop loop = loops.get(i);
            long goal = goals.get(i);
            Host.await("indexing and searching to go on", Duration.ofMinutes(3), () -> {
                loops.forEach(Loop::assertRunning);
                return loop.rounds().get() >= goal;
            });
        }
    }

    /** How often each step has been done. */
    List<Long> rounds() {
        return loops.stream().map(loop -> loop.rounds().get()).toList();
    }

    @Override
    public void close() {
        closed = true;
        CompletableFuture.allOf(loops.stream().map(Loop::end).toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
