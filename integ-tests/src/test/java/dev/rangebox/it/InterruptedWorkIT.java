package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import dev.rangebox.nodes.Response;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Flushes, merges and searches that are cut short. The {@code guaranteed} profile makes the writes last. */
class InterruptedWorkIT {
    private final Node node = SharedNodes.single();
    private final Client client = node.client();
    private final Schema schema = Schema.dense("guaranteed", 3);

    @Test
    void killedInAFlush() {
        try (BoxIndex index =
                BoxIndex.create(client, "killed-flush", schema, "index.translog.flush_threshold_age", "1h")) {
            index.fill().flush().add(40_000);
            killDuring(index, "_flush");
            index.assertAnswersFromStructure();
        }
    }

    @Test
    void killedInAMerge() {
        try (BoxIndex index = BoxIndex.create(client, "killed-merge", schema)) {
            index.addSegments(2, 20_000).change(500).refresh();
            killDuring(index, "_forcemerge?max_num_segments=1");
            index.assertAnswersFromStructure().merge().assertAnswersFromStructure();
        }
    }

    private void killDuring(BoxIndex index, String endpoint) {
        ShardFiles files = ShardFiles.of(node, index);
        CompletableFuture<Void> request = Traffic.inBackground(() -> client.post(index.path(endpoint)));
        files.awaitWritingBox();
        node.kill();
        assertTrue(files.isWritingBox(), "the node had finished writing the box when it was killed");
        assertTrue(request.handle(
                        (answer, failure) -> failure != null && failure.getCause() instanceof UncheckedIOException)
                .join());

        node.start();
        index.awaitGreen().refresh().flush();
        files.awaitNothingUnfinished();
        index.reopen("index.shard.check_on_startup", "checksum");
    }

    @Test
    void closingTheIndexStopsAMerge() {
        try (BoxIndex index = BoxIndex.create(client, "closed-merge", schema.withProfile("compact"))) {
            index.addSegments(2, 75_000).flush();
            client.put(index.path("_mapping"), obj("properties", schema.properties()));
            assertClosingStopsAMerge(node, index);
            index.assertAnswersFromStructure();
        }
    }

    /** Starts a merge, closes the index once the merge has come to the box, and opens it again. */
    static void assertClosingStopsAMerge(Node node, BoxIndex index) {
        ShardFiles files = ShardFiles.of(node, index);
        JsonNode before = index.stats();
        CompletableFuture<Void> merge = Traffic.inBackground(
                () -> index.client().send("POST", index.path("_forcemerge?max_num_segments=1"), null));
        files.awaitWritingBox();
        index.client().post(index.path("_close"));
        Host.await(
                "the merge to stop",
                Duration.ofSeconds(10),
                () -> merge.isDone() && files.unfinished().isEmpty());

        index.client().post(index.path("_open"));
        JsonNode after = index.awaitGreen().stats();
        assertEquals(before.required("segments"), after.required("segments"), "the merge ran to its end");
    }

    @Test
    void cancellingStopsALongSearch() {
        try (BoxIndex index = BoxIndex.create(client, "cancelled", schema, "index.range_box.enabled", false)) {
            index.addSegments(1, 50_000);
            Random random = Seeds.random("cancelled");
            List<JsonNode> boxes = Stream.<JsonNode>generate(
                            () -> schema.query(random).box())
                    .limit(900)
                    .toList();
            JsonNode search = obj("query", obj("bool", obj("should", boxes)), "track_total_hits", true);
            CompletableFuture<Response> answer = CompletableFuture.supplyAsync(
                    () -> client.send("POST", index.path("_search"), search), Thread::startVirtualThread);

            Host.await("the search to reach the shard", Duration.ofMinutes(1), () -> {
                assertFalse(answer.isDone(), "the search was too short to cancel");
                return client.get(index.path("_stats/search"))
                                .findValue("query_current")
                                .asInt()
                        > 0;
            });
            client.post("/_tasks/_cancel?actions=indices:data/read/search");
            Host.await("the search to stop", Duration.ofSeconds(10), answer::isDone);
            assertTrue(answer.join().body().contains("task_cancelled_exception"), answer.join()::body);
            assertEquals(
                    0,
                    client.get(index.path("_stats/search"))
                            .findValue("query_total")
                            .asInt(),
                    "the shard searched to the end");
        }
    }
}
