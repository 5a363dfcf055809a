package dev.rangebox.benchmarks.race;

import static dev.rangebox.nodes.Json.obj;

import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** Automatic boxes on a shard that takes updates and refreshes every second: the panels, and the cost to indexing. */
public final class SteadyWrites {
    private static final int BULK_UPDATES = 100;
    private static final long BULK_PERIOD_NANOS = 100_000_000;

    /** The updates of one turn of the indexing race, which are sent as fast as the node takes them. */
    private static final int TURN_UPDATES = 20_000;

    private static final int TURN_BULK_UPDATES = 1_000;
    private static final int TURNS = 3;

    private final Shelf shelf;
    private final Pace pace;
    private final Shelf.Use<List<TimedPanel>> panels;

    /** An index that takes updates, and what its turns have taken. */
    private final class Side {
        private final KeptIndex index;
        private final Updater updater;
        private final List<TimedPanel> dashboard;
        private double seconds;
        private double processorSeconds;

        Side(KeptIndex index) throws IOException, InterruptedException, ExecutionException {
            this.index = index;
            updater = new Updater(index);
            index.send("PUT", "/_settings", obj("refresh_interval", "1s", "merge.policy.segments_per_tier", null));
            dashboard = shelf.built(panels.apply(index));
        }

        /** No search runs meanwhile, since the slower searches without a box would slow that side's indexing. */
        void turn(boolean timed) throws IOException, InterruptedException {
            for (TimedPanel panel : dashboard) {
                panel.search(0, true);
            }
            double processor = shelf.processorSeconds();
            long start = System.nanoTime();
            for (int left = shelf.scaled(TURN_UPDATES); left > 0; left -= TURN_BULK_UPDATES) {
                updater.update(index, Math.min(left, TURN_BULK_UPDATES));
            }
            index.send("POST", "/_refresh", "");
            long nanos = System.nanoTime() - start;
            index.awaitBuilds();
            if (timed) {
                seconds += nanos / 1e9;
                processorSeconds += shelf.processorSeconds() - processor;
            }
        }
    }

    public SteadyWrites(Shelf shelf, Pace pace, Shelf.Use<List<TimedPanel>> panels) {
        this.shelf = shelf;
        this.pace = pace;
        this.panels = panels;
    }

    public Table measure(String heading, KeptIndex original)
            throws IOException, InterruptedException, ExecutionException {
        return shelf.onCopy(original, Shelf.AUTOMATIC + "scratch", boxed -> {
            Side on = new Side(boxed);
            String indexing = shelf.onCopy(original, "scratch", plain -> raceIndexing(new Side(plain), on));
            Timings timings = raceSearches(on);
            return timings.table(
                    heading, indexing + " The panels ran during 1,000 updates a second, and left " + boxed.size());
        });
    }

    private String raceIndexing(Side off, Side on) throws IOException, InterruptedException {
        Progress.say("  indexing");
        for (int turn = 0; turn <= TURNS; turn++) {
            for (Side side : turn % 2 == 0 ? List.of(off, on) : List.of(on, off)) {
                side.turn(turn > 0);
            }
        }
        return "%s updates took %s s with automatic boxes in use and %s s without, which is **%s** as long, and %s the processor time."
                .formatted(
                        Table.count((long) TURNS * shelf.scaled(TURN_UPDATES)),
                        Table.tenths(on.seconds),
                        Table.tenths(off.seconds),
                        Table.times(on.seconds / off.seconds),
                        Table.times(on.processorSeconds / off.processorSeconds));
    }

    private Timings raceSearches(Side side) throws IOException, InterruptedException, ExecutionException {
        AtomicBoolean done = new AtomicBoolean();
        try (Connection connection = new Connection(shelf.node());
                ExecutorService pool = Executors.newSingleThreadExecutor()) {
            KeptIndex index = new KeptIndex(connection, side.index.name());
            Future<Boolean> updates = pool.submit(() -> {
                for (long next = System.nanoTime(); !done.get(); LockSupport.parkNanos(next - System.nanoTime())) {
                    side.updater.update(index, BULK_UPDATES);
                    next += BULK_PERIOD_NANOS;
                }
                return true;
            });
            Timings timings;
            try {
                timings = new PanelRace(side.dashboard, pace, new FirstAnswers(true), () -> {}).run();
            } finally {
                done.set(true);
            }
            updates.get();
            return timings;
        }
    }
}
