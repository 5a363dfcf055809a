package dev.rangebox.benchmarks.http;

import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.workload.DataSet;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Fills indices through {@code _bulk}. */
public final class Loader {
    private static final int BATCH = 10_000;
    private static final int PROGRESS_STEP = 1_000_000;
    private static final int POLL_MILLIS = 100;

    private final long[][] columns;
    private final int axes;
    private final boolean withIds;

    /** Documents that are to be updated need ids of their own, which makes indexing slower. */
    Loader(long[][] columns, int axes, boolean withIds) {
        this.withIds = withIds;
        this.columns = columns;
        this.axes = axes;
    }

    /**
     * Creates an index of the first points, and returns the seconds until all are searchable and flushed and no merge
     * runs. One client gives the documents in order; more clients interleave their batches.
     */
    double load(URI node, String index, boolean withBox, int points, int clients)
            throws IOException, InterruptedException, ExecutionException {
        try (Connection connection = new Connection(node);
                ExecutorService pool = Executors.newFixedThreadPool(clients)) {
            connection.send("PUT", "/" + index, Requests.index(axes, withBox));
            long start = System.nanoTime();
            AtomicInteger next = new AtomicInteger();
            Callable<Integer> client = () -> sendBatches(node, index, points, next);
            int sent = 0;
            for (Future<Integer> done : pool.invokeAll(Collections.nCopies(clients, client))) {
                sent += done.get();
            }
            settle(connection, index);
            double seconds = (System.nanoTime() - start) / 1e9;
            long count = connection
                    .send("GET", "/" + index + "/_count", "")
                    .json()
                    .path("count")
                    .asLong();
            if (count != points) {
                throw new IllegalStateException(index + " holds " + count + " documents after " + sent + " were sent");
            }
            return seconds;
        }
    }

    /** Waits for the merges, so that they count as indexing and disturb no query. */
    public static void settle(Connection connection, String index) throws IOException, InterruptedException {
        // A merge that waits for its turn is not current yet, so the index must be quiet twice running.
        for (int quiet = 0; quiet < 2; ) {
            connection.send("POST", "/" + index + "/_refresh", "");
            connection.send("POST", "/" + index + "/_flush", "");
            Thread.sleep(POLL_MILLIS);
            int merges = connection
                    .send("GET", "/" + index + "/_stats/merge", "")
                    .json()
                    .requiredAt("/_all/total/merges/current")
                    .asInt();
            quiet = merges == 0 ? quiet + 1 : 0;
        }
    }

    private int sendBatches(URI node, String index, int points, AtomicInteger next) throws IOException {
        int sent = 0;
        try (Connection connection = new Connection(node)) {
            for (int from = next.getAndAdd(BATCH); from < points; from = next.getAndAdd(BATCH)) {
                int to = Math.min(points, from + BATCH);
                send(connection, index, IntStream.range(from, to));
                sent += to - from;
                if (to % PROGRESS_STEP == 0) {
                    Progress.say(index + ": " + to + " of " + points + " documents");
                }
            }
        }
        return sent;
    }

    /** Indexes so many random documents of the first points again. */
    void update(Connection connection, String index, int count, int points, Random random) throws IOException {
        for (int left = count; left > 0; left -= BATCH) {
            send(connection, index, random.ints(Math.min(left, BATCH), 0, points));
        }
    }

    private void send(Connection connection, String index, IntStream docs) throws IOException {
        StringBuilder lines = new StringBuilder();
        for (int doc : docs.toArray()) {
            lines.append(withIds ? "{\"index\":{\"_id\":\"" + doc + "\"}}\n" : "{\"index\":{}}\n");
            for (int axis = 0; axis < axes; axis++) {
                lines.append(axis == 0 ? "{\"" : ",\"")
                        .append(DataSet.FIELDS.get(axis))
                        .append("\":");
                lines.append(columns[axis][doc]);
            }
            lines.append("}\n");
        }
        connection.send("POST", "/" + index + "/_bulk?filter_path=errors,items.*.error", lines);
    }
}
