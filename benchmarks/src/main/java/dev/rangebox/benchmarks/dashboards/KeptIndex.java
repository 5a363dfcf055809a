package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.http.Loader;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** An index in the data folder. An alias marks it once it is whole. */
record KeptIndex(Connection connection, String name) {
    /** A random 5% of the rows, which get their numbers as ids so that they can be indexed again. */
    static final IntPredicate UPDATABLE = row -> new SplittableRandom(~row).nextInt(20) == 0;

    private static final String BULK = "/_bulk?filter_path=errors,items.*.error";
    private static final int BATCH = 10_000;
    private static final int PROGRESS_STEP = 1_000_000;

    /** What the index holds on disk. */
    record Size(long documents, long deleted, long segments, long bytes, long boxBytes) {
        @Override
        public String toString() {
            return "%s documents and %s deleted ones in %s segments, at %s bytes a document, of which the box has %s."
                    .formatted(
                            Table.count(documents),
                            Table.count(deleted),
                            Table.count(segments),
                            Table.tenths((double) bytes / documents),
                            Table.tenths((double) boxBytes / documents));
        }
    }

    JsonNode send(String method, String path, Object body) throws IOException {
        return connection.send(method, "/" + name + path, body).json();
    }

    private JsonNode aliases() throws IOException {
        return connection.send("GET", "/_alias", "").json().path(name).path("aliases");
    }

    boolean exists() throws IOException {
        return !aliases().isMissingNode();
    }

    boolean isLoaded() throws IOException {
        return !aliases().isEmpty();
    }

    void markLoaded() throws IOException {
        send("PUT", "/_alias/" + name + "-loaded", "");
    }

    void delete() throws IOException {
        send("DELETE", "?ignore_unavailable=true", "");
    }

    void awaitOpen() throws IOException {
        try {
            connection.send("GET", "/_cluster/health/" + name + "?wait_for_status=green&timeout=60s", "");
        } catch (IOException e) {
            throw new IOException(name + " does not open; if another format wrote it, use --reload", e);
        }
    }

    void settle() throws IOException, InterruptedException {
        Loader.settle(connection, name);
    }

    int count() throws IOException {
        send("POST", "/_refresh", "");
        return send("GET", "/_count", "").required("count").asInt();
    }

    /** Sends the documents that the index lacks, until the deadline. Returns whether it now has them all. */
    boolean fill(URI node, Fields fields, Source source, IntPredicate hasId, int clients, Deadline deadline)
            throws IOException, InterruptedException, ExecutionException {
        AtomicInteger next = new AtomicInteger(count());
        Callable<Boolean> client = () -> {
            try (Connection own = new Connection(node)) {
                StringBuilder lines = new StringBuilder();
                for (int from; !deadline.passed() && (from = next.getAndAdd(BATCH)) < source.size(); ) {
                    int to = Math.min(source.size(), from + BATCH);
                    lines.setLength(0);
                    for (int row = from; row < to; row++) {
                        lines.append(hasId.test(row) ? "{\"index\":{\"_id\":\"" + row + "\"}}\n" : "{\"index\":{}}\n");
                        source.events().apply(row).appendJson(fields, lines);
                    }
                    own.send("POST", "/" + name + BULK, lines);
                    if (to % PROGRESS_STEP == 0) {
                        Progress.say(name + ": " + Table.count(to) + " of " + Table.count(source.size()));
                    }
                }
                return true;
            }
        };
        try (ExecutorService pool = Executors.newFixedThreadPool(clients)) {
            for (Future<Boolean> done : pool.invokeAll(Collections.nCopies(clients, client))) {
                done.get();
            }
        }
        if (next.get() < source.size()) {
            send("POST", "/_flush", "");
            return false;
        }
        settle();
        if (count() != source.size()) {
            throw new IllegalStateException(name + " holds " + count() + " documents, not " + source.size());
        }
        return true;
    }

    /** Makes an index with the same segments, which costs no more than a link to each file. */
    KeptIndex copy(String target) throws IOException {
        KeptIndex copy = new KeptIndex(connection, target);
        copy.delete();
        send("PUT", "/_settings", obj("index.blocks.write", true));
        // A merge would take the deleted documents out again.
        ObjectNode settings =
                obj("index.blocks.write", null, "number_of_replicas", 0).put("merge.policy.segments_per_tier", 50);
        send("POST", "/_clone/" + target, obj("settings", settings));
        copy.awaitOpen();
        return copy;
    }

    /** The {@link #UPDATABLE} rows, in random order. */
    List<Integer> updatableRows() throws IOException {
        List<Integer> rows = new ArrayList<>(
                IntStream.range(0, count()).filter(UPDATABLE).boxed().toList());
        Collections.shuffle(rows, new Random(rows.size()));
        return rows;
    }

    /** Indexes documents again as they are, which deletes their earlier versions. */
    void update(List<Integer> rows) throws IOException {
        for (int from = 0; from < rows.size(); from += BATCH) {
            StringBuilder lines = new StringBuilder();
            for (int row : rows.subList(from, Math.min(rows.size(), from + BATCH))) {
                lines.append("{\"update\":{\"_id\":\"").append(row).append("\"}}\n");
                lines.append("{\"doc\":{},\"detect_noop\":false}\n");
            }
            send("POST", BULK, lines);
        }
    }

    /** A figure of the box's statistics. */
    long statistic(String key) throws IOException {
        return send("GET", "/_range_box/stats", "").findPath(key).asLong();
    }

    Size size() throws IOException {
        JsonNode stats = send("GET", "/_stats/docs,segments", "").requiredAt("/_all/total");
        return new Size(
                stats.at("/docs/count").asLong(),
                stats.at("/docs/deleted").asLong(),
                stats.at("/segments/count").asLong(),
                stats.at("/docs/total_size_in_bytes").asLong(),
                statistic("size_in_bytes"));
    }
}
