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
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Millions of documents on a node with a 512 MB heap. */
@Slow
class SmallHeapIT {
    private static final int DOCUMENTS = 3_000_000;
    private static final int MERGES = 6;
    private static final Schema SCHEMA = Schema.dense("balanced", 3);

    private static Node node;
    private static Client client;
    private static BoxIndex large;

    @BeforeAll
    static void load() {
        node = SharedNodes.distribution()
                .node("small-heap")
                .setting("thread_pool.force_merge.size", MERGES)
                .setting("thread_pool.merge.max", MERGES)
                .start();
        client = node.client();
        large = BoxIndex.create(
                client,
                "large",
                SCHEMA,
                "index.translog.durability",
                "async",
                "index.merge.policy.segments_per_tier",
                100);
        large.add(DOCUMENTS).refresh().flush().set("index.blocks.write", true);
    }

    @AfterAll
    static void stop() {
        node.kill();
    }

    @AfterEach
    void theNodeIsUp() {
        assertFalse(node.log().contains("java.lang.OutOfMemoryError"));
        large.comparison().assertOneBox();
    }

    @Test
    void severalLargeMergesAtOnce() {
        List<BoxIndex> clones = IntStream.range(0, MERGES)
                .mapToObj(i -> cloneOfLarge("merging-" + i))
                .toList();
        List<ShardFiles> files =
                clones.stream().map(clone -> ShardFiles.of(node, clone)).toList();
        List<CompletableFuture<Void>> merges =
                clones.stream().map(clone -> Traffic.inBackground(clone::merge)).toList();
        Host.await("the merges to overlap", Duration.ofMinutes(10), () -> {
            assertFalse(merges.stream().allMatch(CompletableFuture::isDone), "the merges did not overlap");
            return files.stream().filter(ShardFiles::isWritingBox).count() > MERGES / 2;
        });
        large.comparison().assertOneBox();
        merges.forEach(CompletableFuture::join);
        clones.forEach(
                clone -> assertEquals(1, clone.stats().required("segments").asInt()));
        clones.getFirst().assertAnswersFromStructure();
        clones.forEach(BoxIndex::close);
    }

    @Test
    void closingTheIndexStopsAMergeOfGigabytes() {
        try (BoxIndex clone = cloneOfLarge("closing")) {
            client.put(
                    clone.path("_mapping"),
                    obj("properties", SCHEMA.withProfile("guaranteed").properties()));
            InterruptedWorkIT.assertClosingStopsAMerge(node, clone);
        }
    }

    @Test
    void gatheringMoreThanTheDefaultLimitIsRefused() {
        LimitsIT.GATHERING.forEach(
                (type, body) -> LimitsIT.assertRefused(aggregate(1, type, body), "range_box.max_gathered_docs"));
    }

    /** With four such requests at once, each is answered, or refused by the circuit breaker. */
    @Test
    void gatheringNearlyTheDefaultLimit() {
        List<CompletableFuture<Void>> requests = LimitsIT.GATHERING.entrySet().stream()
                .map(entry -> Traffic.inBackground(() -> {
                    Response response = aggregate(990_000.0 / DOCUMENTS, entry.getKey(), entry.getValue());
                    assertTrue(response.ok() || response.body().contains("circuit_breaking_exception"), response::body);
                }))
                .toList();
        requests.forEach(CompletableFuture::join);
    }

    @Test
    void aSkylineOfAllDocumentsIsAnswered() {
        Response response = aggregate(1, "skyline", obj("min", List.of("d0", "d1"), "max", List.of("d2")));
        assertEquals(200, response.status(), response::body);
        assertTrue(response.json().at("/aggregations/result/total/value").asInt() > 0);
    }

    private static Response aggregate(double shareOfDocuments, String type, JsonNode body) {
        JsonNode query = obj("range", obj("tag", obj("lt", (int) (shareOfDocuments * (1 << 24)))));
        return client.send(
                "POST", large.path("_search"), obj("size", 0, "query", query, "aggs", obj("result", obj(type, body))));
    }

    private static BoxIndex cloneOfLarge(String name) {
        client.post(large.path("_clone/" + name), obj("settings", obj("index.number_of_replicas", 0)));
        return large.copy(client, name).awaitGreen();
    }
}
