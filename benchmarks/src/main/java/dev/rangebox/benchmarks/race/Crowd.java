package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.report.Table;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** Several clients that load one dashboard again and again, each sending its panels one after another. */
public final class Crowd {
    private static final int CLIENTS = 8;

    /** A side runs for so many slices in each round. */
    private static final int SLICES = 5;

    private final URI node;
    private final List<TimedPanel> panels;
    private final Pace pace;
    private final FirstAnswers answers = new FirstAnswers(false);

    /** The nanoseconds of each request and each dashboard on one side, and of the side as a whole. */
    private record Side(List<Long> requests, List<Long> dashboards, long nanos) {}

    public Crowd(URI node, List<TimedPanel> panels, Pace pace) {
        this.node = node;
        this.panels = panels;
        this.pace = pace;
    }

    public Table measure(String heading) throws InterruptedException, ExecutionException {
        run(true, pace.takeWarmMillis());
        long millis = (long) pace.rounds() * SLICES * pace.sliceMillis();
        Table table = new Table(
                heading,
                CLIENTS + " clients, each of which sends the panels one after another. Times are milliseconds.",
                1,
                List.of("Boxes", "Dashboards", "A second", "Median dashboard", "p99 dashboard", "p99 panel"));
        for (boolean on : List.of(false, true)) {
            Side side = run(on, millis);
            table.add(
                    on ? "On" : "Off",
                    Table.count(side.dashboards().size()),
                    Table.number(side.dashboards().size() * 1e9 / side.nanos()),
                    Table.number(Timings.medianMillis(side.dashboards())),
                    Table.number(p99Millis(side.dashboards())),
                    Table.number(p99Millis(side.requests())));
        }
        return table;
    }

    /** The clients take turns on as many time ranges as there are clients, so that both sides answer all of them. */
    private Side run(boolean on, long millis) throws InterruptedException, ExecutionException {
        List<Long> requests = Collections.synchronizedList(new ArrayList<>());
        List<Long> dashboards = Collections.synchronizedList(new ArrayList<>());
        AtomicInteger loads = new AtomicInteger();
        Deadline end = Deadline.inMillis(millis);
        Callable<Boolean> client = () -> {
            try (Connection connection = new Connection(node)) {
                do {
                    int round = loads.getAndIncrement() % CLIENTS;
                    long dashboard = 0;
                    for (TimedPanel panel : panels) {
                        long nanos = answers.check(panel, round, on, panel.search(connection, round, on));
                        requests.add(nanos);
                        dashboard += nanos;
                    }
                    dashboards.add(dashboard);
                } while (!end.passed());
                return true;
            }
        };
        long start = System.nanoTime();
        try (ExecutorService pool = Executors.newFixedThreadPool(CLIENTS)) {
            for (Future<Boolean> done : pool.invokeAll(Collections.nCopies(CLIENTS, client))) {
                done.get();
            }
        }
        return new Side(requests, dashboards, System.nanoTime() - start);
    }

    private static double p99Millis(List<Long> nanos) {
        return nanos.stream().sorted().toList().get(Math.ceilDiv(nanos.size() * 99, 100) - 1) / 1e6;
    }
}
