package dev.rangebox.benchmarks.http;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.http.Series.Route;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import org.apache.lucene.util.IORunnable;

/**
 * Times plain {@code bool} requests on a shard that takes updates and refreshes every second, with a box and without.
 * The two indices take turns. An update indexes a random document again with the same values, so answers stay known.
 */
final class SteadyUpdates {
    private static final long SECOND = 1_000_000_000;
    private static final int BULKS_A_SECOND = 10;

    /** Requests are paced, so that the first ones after a refresh weigh as they would in real traffic. */
    private static final int REQUESTS_A_SECOND = 200;

    /** One document in so many is updated before any request. */
    private static final int UPDATED_SHARE = 20;

    private static final int TURNS = 3;

    private final Loader loader;
    private final int points;
    private final int updatesASecond;
    private final Random random = new Random(1);

    SteadyUpdates(Loader loader, int points, int updatesASecond) {
        this.loader = loader;
        this.points = points;
        this.updatesASecond = updatesASecond;
    }

    /** Warms up for so long, and then takes so many times of each cell on each index, by the name of its peer. */
    List<Series> measure(URI node, Map<String, String> indices, List<CellBoxes> cells, long warmNanos, int requests)
            throws IOException, InterruptedException, ExecutionException {
        Map<String, List<Series>> byIndex = new LinkedHashMap<>();
        try (Connection connection = new Connection(node)) {
            for (Map.Entry<String, String> peer : indices.entrySet()) {
                String index = peer.getValue();
                connection.send("PUT", "/" + index + "/_settings", obj("index.refresh_interval", "1s"));
                loader.update(connection, index, points / UPDATED_SHARE, points, random);
                Loader.settle(connection, index);
                byIndex.put(index, series(connection, peer.getKey(), index, cells));
            }
            for (int turn = -TURNS; turn < TURNS; turn++) {
                boolean warming = turn < 0;
                for (Map.Entry<String, List<Series>> index : byIndex.entrySet()) {
                    List<Series> own = index.getValue();
                    whileUpdating(node, index.getKey(), () -> {
                        if (warming) {
                            for (Series series : own) {
                                series.warm(warmNanos / TURNS / byIndex.size() / own.size());
                            }
                        } else {
                            timePaced(own, Math.ceilDiv(requests, TURNS));
                        }
                    });
                }
            }
        }
        return byIndex.values().stream().flatMap(List::stream).toList();
    }

    private static List<Series> series(Connection connection, String peer, String index, List<CellBoxes> cells) {
        List<Series> all = new ArrayList<>();
        for (CellBoxes cell : cells) {
            Route route = new Route(connection, "POST", Requests.path(index, cell.work()));
            List<String> bodies = HttpComparison.bodies(cell.work(), cell.boxes(), false);
            // Updates reorder the documents, so only the totals can be checked.
            ObjIntConsumer<JsonNode> check =
                    (json, box) -> Requests.essence(cell.work(), cell.boxes().get(box), json);
            all.add(new Series(cell.cell(), peer, route, bodies, 0, check));
        }
        return all;
    }

    private static void timePaced(List<Series> all, int requests) throws IOException {
        for (int i = 0; i < requests; i++) {
            for (Series series : all) {
                long next = System.nanoTime() + SECOND / REQUESTS_A_SECOND;
                series.time(1);
                LockSupport.parkNanos(next - System.nanoTime());
            }
        }
    }

    private void whileUpdating(URI node, String index, IORunnable requests)
            throws IOException, InterruptedException, ExecutionException {
        AtomicBoolean done = new AtomicBoolean();
        try (ExecutorService pool = Executors.newSingleThreadExecutor();
                Connection connection = new Connection(node)) {
            Future<?> updates = pool.submit(() -> {
                long next = System.nanoTime();
                do {
                    loader.update(connection, index, Math.ceilDiv(updatesASecond, BULKS_A_SECOND), points, random);
                    next += SECOND / BULKS_A_SECOND;
                    LockSupport.parkNanos(next - System.nanoTime());
                } while (!done.get());
                return index;
            });
            try {
                requests.run();
            } finally {
                done.set(true);
            }
            updates.get();
        }
    }
}
