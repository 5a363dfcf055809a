package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.BYTES;
import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.SYSTEMS;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.Slow;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** One segment of 50 million documents gets its automatic box on a node with a 1 GB heap. */
@Slow
class LargeSegmentIT {
    private static final int SHARDS = 100;
    private static final int LINES = Integer.getInteger("tests.auto.documents", 50_000_000) / SHARDS;

    @Test
    void buildsOnASmallHeap() {
        Node node = SharedNodes.distribution()
                .node("large-segment")
                .heapMegabytes(1024)
                .start();
        try {
            AutoIndex index = oneLargeSegment(node);
            set(node.client(), INDICES, index.name());
            ObjectNode urls = search(SYSTEMS).set("aggs", obj("urls", obj("terms", obj("field", "url"))));
            JsonNode bytes = obj("range", obj("bytes", obj("gte", 5000, "lt", 20_000)));
            JsonNode filters = Json.of(List.of(search(SYSTEMS).at("/query/bool/filter/0"), bytes));
            ObjectNode count = obj("size", 0, "track_total_hits", true, "query", obj("bool", obj("filter", filters)));
            for (ObjectNode search : List.of(search(STATUSES), search(BYTES), urls, count)) {
                long start = System.nanoTime();
                JsonNode shards = index.tryBuild(search);
                assertEquals(1, shards.required("successful").asInt(), shards::toString);
                System.out.println(Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s: " + index.stats());
                assertTrue(index.compare(search, ""), search::toString);
            }
            assertFalse(node.log().contains("java.lang.OutOfMemoryError"));
        } finally {
            node.kill();
        }
    }

    /** Indexes one shard, copies its files over the empty ones, and shrinks and merges them all. */
    private static AutoIndex oneLargeSegment(Node node) {
        Client client = node.client();
        ObjectNode mappings = obj("dynamic", false, "_source", obj("enabled", false));
        obj("@timestamp", "date", "status", "keyword", "url", "keyword", "bytes", "long")
                .forEachEntry((field, type) -> mappings.withObject("/properties")
                        .set(field, obj("type", type, "index", field.equals("@timestamp"))));
        JsonNode settings = obj("number_of_shards", SHARDS, "number_of_replicas", 0, "refresh_interval", -1)
                .put("soft_deletes.retention_lease.period", "1ms");
        client.put("/pieces", obj("settings", settings, "mappings", mappings));
        client.post(
                "/_aliases", obj("actions", List.of(obj("add", obj("index", "pieces", "alias", "one", "routing", 1)))));
        AutoIndex one = new AutoIndex(client, "one").add(LINES);
        client.put("/pieces/_settings", obj("index.blocks.write", true));
        client.post("/pieces/_forcemerge?max_num_segments=1");
        client.post("/pieces/_refresh");
        Path shards = node.data().resolve("indices").resolve(one.uuid());
        String filled = client.get("/pieces/_search_shards?routing=1")
                .at("/shards/0/0/shard")
                .asText();
        node.stop();
        for (int shard = 0; shard < SHARDS; shard++) {
            for (String folder : filled.equals("" + shard) ? List.<String>of() : List.of("index", "translog")) {
                Path copy = shards.resolve("" + shard).resolve(folder);
                Host.delete(copy);
                Host.run(new ProcessBuilder(
                        "cp", "-a", shards.resolve(filled).resolve(folder).toString(), copy.toString()));
            }
        }
        node.start();
        client.post("/pieces/_shrink/large", obj("settings", obj("index.number_of_replicas", 0)));
        client.get("/_cluster/health/large?wait_for_status=green&timeout=10m");
        client.delete("/pieces");
        String merge = client.post("/large/_forcemerge?max_num_segments=1").toString();
        client.post("/large/_refresh");
        assertEquals(
                List.of("" + LINES * SHARDS),
                client.get("/_cat/segments/large?format=json").findValuesAsText("docs.count"),
                merge);
        return new AutoIndex(client, "large");
    }
}
