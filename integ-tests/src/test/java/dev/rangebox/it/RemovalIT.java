package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The steps of "Removing the plugin" in the manual, and what happens without them. */
@Slow
class RemovalIT {
    private final Schema schema = Schema.withAxes(Seeds.random("removal"), "balanced", 3);

    @Test
    void removedTooEarlyAndThenInOrder() {
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            Node node = distribution.node("removal").quickBoot().start();
            Client client = node.client();
            BoxIndex boxed = BoxIndex.create(client, "boxed", schema).fill();
            client.put("/never-boxed/_doc/1?refresh=true", obj("price", 1));
            client.put(
                    "/_index_template/boxed",
                    obj("index_patterns", "boxed-*", "template", BoxIndex.definition(schema)));
            client.put("/_cluster/settings", obj("persistent", obj("range_box.max_gathered_docs", 5)));
            JsonNode bool = schema.query(Seeds.random("removal")).bool();
            long matches = client.count("boxed", bool);

            node.stop();
            distribution.removePlugin();
            node.startEvenIfRed();
            Host.await(
                    "the shard to fail",
                    Duration.ofMinutes(1),
                    () -> boxed.allocation().contains("unknown setting [index.range_box."));
            client.get("/_cluster/health/never-boxed?wait_for_status=yellow");
            assertEquals(1, client.count("never-boxed", obj("match_all", obj())));

            node.stop();
            distribution.installPlugin();
            node.start();
            client.put("/_cluster/settings", obj("persistent", obj("archived.range_box.*", null)));
            client.put("/_cluster/settings", obj("persistent", obj("range_box.max_gathered_docs", 5)));
            boxed.awaitGreen().assertAnswersFromStructure();

            ObjectNode plain = BoxIndex.definition(schema);
            plain.withObject("/mappings/properties").remove("box");
            plain.withObject("/settings").remove("index.range_box.rewrite");
            client.put("/plain", plain);
            Documents.copy(client, "boxed", "plain");
            client.post(
                    "/_aliases",
                    obj(
                            "actions",
                            List.of(
                                    obj("add", obj("index", "plain", "alias", "boxed")),
                                    obj("remove_index", obj("index", "boxed")))));
            client.delete("/_index_template/boxed");
            client.put("/_cluster/settings", obj("persistent", obj("range_box.*", null)));
            assertEquals(obj(), client.get("/_all/_settings/index.range_box.*?expand_wildcards=all"));

            node.stop();
            distribution.removePlugin();
            node.start();
            assertEquals(0, client.get("/_cat/plugins?format=json").size());
            assertEquals(matches, client.count("boxed", bool));
            assertEquals(1, client.count("never-boxed", obj("match_all", obj())));
            boxed.fill().merge();
            client.put("/_cluster/settings", obj("persistent", obj("search.max_buckets", 1_000)));
        }
    }
}
