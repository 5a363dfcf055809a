package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged file fails its own shard, by name, and no more. */
class CorruptionIT {
    private final Node node = SharedNodes.single();
    private final Client client = node.client();
    private final BoxIndex bystander =
            BoxIndex.create(client, "bystander", Schema.dense("balanced", 2)).addSegments(1, 500);

    @AfterEach
    void otherIndicesStillAnswer() {
        try (bystander) {
            bystander.assertAnswersFromStructure();
        }
    }

    @Test
    void theCheckAtStartupFindsOneFlippedByte() {
        try (BoxIndex index = merged("flipped", Schema.dense("balanced", 3), 1_000)) {
            ShardFiles.of(node, index).damageBox();
            client.post(index.path("_close"));
            assertFailsToOpen(index.set("index.shard.check_on_startup", "checksum"));
        }
    }

    @Test
    void aShortFileDoesNotOpen() {
        try (BoxIndex index = merged("truncated", Schema.dense("balanced", 3), 1_000)) {
            client.post(index.path("_close"));
            ShardFiles.of(node, index.awaitGreen()).truncateBox();
            assertFailsToOpen(index);
        }
    }

    /** A search checks no checksum, so it may fail or answer wrongly. But it ends, and the node outlives it. */
    @Slow
    @ParameterizedTest
    @CsvSource({"compact,2", "balanced,2", "guaranteed,2", "compact,3", "balanced,3", "guaranteed,3", "balanced,5"})
    void searchesEndUnderGrowingDamage(String profile, int axes) {
        String name = "decaying-" + profile + "-" + axes;
        Random random = Seeds.random(name);
        Schema schema = Schema.withAxes(random, profile, axes);
        try (BoxIndex index = merged(name, schema, 40_000)) {
            ShardFiles files = ShardFiles.of(node, index);
            assertTimeoutPreemptively(Duration.ofMinutes(2), () -> {
                for (int bytes = 1; bytes < 100_000; bytes *= 4) {
                    files.damageBox(random, bytes);
                    for (int i = 0; i < 20; i++) {
                        askInEveryWay(index, schema.query(random).box(), "d" + random.nextInt(axes));
                    }
                }
            });
            assertTrue(node.isRunning());
            assertThrows(Throwable.class, index::assertAnswers, "the searches did not read the damaged file");
        }
    }

    private void askInEveryWay(BoxIndex index, ObjectNode box, String by) {
        client.send("POST", index.path("_count"), obj("query", box));
        client.send("POST", index.path("_search"), obj("query", box, "sort", "tag", "track_total_hits", true));
        box.withObject("/range_box").set("top", obj("by", by));
        client.send("POST", index.path("_search"), obj("query", box));
    }

    private BoxIndex merged(String name, Schema schema, int documents) {
        return BoxIndex.create(client, name, schema, "index.compound_format", false)
                .addSegments(2, documents / 2)
                .merge()
                .flush();
    }

    private void assertFailsToOpen(BoxIndex index) {
        client.post(index.path("_open?wait_for_active_shards=0"));
        Host.await(
                "the shard to fail",
                Duration.ofMinutes(1),
                () -> index.allocation().contains("CorruptIndexException"));
        assertTrue(index.allocation().contains("RangeBox"), index::allocation);
        assertEquals(
                "red",
                client.get("/_cluster/health/" + index.name())
                        .required("status")
                        .asText());
    }
}
