package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A damaged file fails its own shard, by name, and no more. */
class CorruptionIT {
    private final Node node = SharedNodes.single();
    private final Client client = node.client();
    private final Schema schema = Schema.dense("balanced", 3);

    @Test
    void searchesEndAndTheCheckAtStartupNamesTheFile() {
        try (BoxIndex bystander = BoxIndex.create(client, "bystander", schema).fill();
                BoxIndex index = BoxIndex.create(client, "damaged", schema, "index.compound_format", false)) {
            index.addSegments(2, 5_000).merge().flush();
            ShardFiles.of(node, index).damageBox();
            Random random = Seeds.random("damaged");
            assertTimeoutPreemptively(Duration.ofMinutes(1), () -> {
                for (int i = 0; i < 50; i++) {
                    client.send(
                            "POST",
                            index.path("_search"),
                            obj("query", schema.query(random).box()));
                }
            });

            client.post(index.path("_close"));
            index.set("index.shard.check_on_startup", "checksum");
            client.post(index.path("_open?wait_for_active_shards=0"));
            Host.await(
                    "the shard to fail",
                    Duration.ofMinutes(1),
                    () -> index.allocation().contains("CorruptIndexException"));
            assertTrue(index.allocation().contains("RangeBox"), index::allocation);
            assertEquals(
                    "red",
                    client.get("/_cluster/health/damaged").required("status").asText());
            bystander.assertAnswersFromStructure();
        }
    }
}
