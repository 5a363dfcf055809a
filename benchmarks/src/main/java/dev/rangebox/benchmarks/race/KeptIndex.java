package dev.rangebox.benchmarks.race;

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

/** An index in the data folder, or a pattern of several. An alias marks an index once it is whole. */
public record KeptIndex(Connection connection, String name) {
    /** A random 5% of the rows, which get their numbers as ids so that they can be indexed again. */
    public static final IntPredicate UPDATABLE = row -> new SplittableRandom(~row).nextInt(20) == 0;

    private static final String BULK = "/_bulk?filter_path=errors,items.*.error";
    private static final int BATCH = 10_000;
    private static final int POLL_MILLIS = 20;
    private static final int PROGRESS_STEP = 1_000_000;

    /** What the index holds on disk. A mapped box is a part of its bytes, and automatic boxes lie beside them. */
    public record Size(long documents, long deleted, long segments, long bytes, long mappedBytes, long automaticBytes) {
        public String boxBytesEach() {
            return Table.tenths((double) (mappedBytes + automaticBytes) / documents);
        }

        public String otherBytesEach() {
            return Table.tenths((double) (bytes - mappedBytes) / documents);
        }

        @Override
        public String toString() {
            return "%s documents and %s deleted ones in %s segments. Boxes take %s bytes a document, and the rest %s."
                    .formatted(
                            Table.count(documents),
                            Table.count(deleted),
                            Table.count(segments),
                            boxBytesEach(),
                            otherBytesEach());
        }
    }

    /** The statistics of the index's boxes, mapped and automatic, at one moment. */
    record Usage(JsonNode statistics) {
        /** The searches of a shard whose aggregations came from a box. */
        long aggregated() {
            return sum("aggregated_queries");
        }

        /** The searches of a shard whose query used a box. */
        long filtered() {
            return sum("rewritten_queries") + sum("explicit_queries");
        }

        public long bytes() {
            return sum("size_in_bytes");
        }

        public boolean building() {
            return sum("pending_builds") > 0;
        }

        private long sum(String key) {
            return statistics.findValues(key).stream()
                    .mapToLong(JsonNode::asLong)
                    .sum();
        }
    }

    /** An index of one shard with these fields, and with both caches off. */
    public static ObjectNode definition(JsonNode properties) {
        ObjectNode settings = obj("number_of_shards", 1, "number_of_replicas", 0);
        return withoutCaches(obj("settings", settings, "mappings", obj("properties", properties)));
    }

    public static ObjectNode withoutCaches(ObjectNode definition) {
        definition
                .withObject("/settings")
                .put("index.queries.cache.enabled", false)
                .put("index.requests.cache.enable", false);
        return definition;
    }

    public JsonNode send(String method, String path, Object body) throws IOException {
        return connection.send(method, "/" + name + path, body).json();
    }

    private JsonNode aliases() throws IOException {
        return connection.send("GET", "/_alias", "").json().path(name).path("aliases");
    }

    public boolean exists() throws IOException {
        return !aliases().isMissingNode();
    }

    boolean isLoaded() throws IOException {
        return !aliases().isEmpty();
    }

    void markLoaded() throws IOException {
        send("PUT", "/_alias/" + name + "-loaded", "");
    }

    public void delete() throws IOException {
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

    public int count() throws IOException {
        send("POST", "/_refresh", "");
        return send("GET", "/_count", "").required("count").asInt();
    }

    /** Sends the documents that the index lacks, until the deadline. Returns whether it now has them all. */
    public boolean fill(URI node, BulkRows source, int clients, Deadline deadline)
            throws IOException, InterruptedException, ExecutionException {
        AtomicInteger next = new AtomicInteger(count());
        int batch = source.segmentRows() > 0 ? source.segmentRows() : BATCH;
        Callable<Boolean> client = () -> {
            try (Connection own = new Connection(node)) {
                StringBuilder lines = new StringBuilder();
                for (int from; !deadline.passed() && (from = next.getAndAdd(batch)) < source.size(); ) {
                    int to = Math.min(source.size(), from + batch);
                    lines.setLength(0);
                    for (int row = from; row < to; row++) {
                        lines.append(
                                source.hasId().test(row)
                                        ? "{\"index\":{\"_id\":\"" + row + "\"}}\n"
                                        : "{\"index\":{}}\n");
                        source.json().accept(lines, row);
                    }
                    own.send("POST", "/" + name + BULK + (source.segmentRows() > 0 ? "&refresh" : ""), lines);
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
    public KeptIndex copy(String target) throws IOException {
        KeptIndex copy = new KeptIndex(connection, target);
        copy.delete();
        send("PUT", "/_settings", obj("index.blocks.write", true));
        // A merge would take the deleted documents out again. An index with a @timestamp merges by its own setting.
        ObjectNode settings = obj("index.blocks.write", null, "number_of_replicas", 0)
                .put("merge.policy.segments_per_tier", 50)
                .put("merge.policy.merge_factor", 100);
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
    public void update(List<Integer> rows) throws IOException {
        for (int from = 0; from < rows.size(); from += BATCH) {
            StringBuilder lines = new StringBuilder();
            for (int row : rows.subList(from, Math.min(rows.size(), from + BATCH))) {
                lines.append("{\"update\":{\"_id\":\"").append(row).append("\"}}\n");
                lines.append("{\"doc\":{},\"detect_noop\":false}\n");
            }
            send("POST", BULK, lines);
        }
    }

    Usage usage() throws IOException {
        return new Usage(send("GET", "/_range_box/stats", ""));
    }

    /** Waits until no automatic box of this index is being built. */
    void awaitBuilds() throws IOException, InterruptedException {
        while (usage().building()) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    public Size size() throws IOException {
        JsonNode stats = send("GET", "/_stats/docs,segments", "").requiredAt("/_all/total");
        Usage usage = usage();
        long automatic = usage.statistics().findValues("auto").stream()
                .mapToLong(auto -> new Usage(auto).bytes())
                .sum();
        return new Size(
                stats.at("/docs/count").asLong(),
                stats.at("/docs/deleted").asLong(),
                stats.at("/segments/count").asLong(),
                stats.at("/docs/total_size_in_bytes").asLong(),
                usage.bytes() - automatic,
                automatic);
    }
}
