package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.assertFails;
import static dev.rangebox.it.AggregationFixture.json;
import static dev.rangebox.it.AggregationFixture.load;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The statistics route over three nodes, against what Elasticsearch itself says of the segments. */
class BoxStatsIT {
    private static final int COUNT = 20_000;
    private static final int SHARDS = 2;
    private static final String FIELDS = "'x':{'type':'long'},'y':{'type':'long'},'z':{'type':'long'}";
    private static final List<String> PROFILES = List.of("compact", "balanced", "guaranteed");

    private static Client client;

    @BeforeAll
    static void index() {
        client = SharedNodes.cluster().client();
        create("plain", "");
        for (String profile : PROFILES) {
            create(profile, box("flat", "'x','y'", profile) + box("deep", "'x','y','z'", profile));
        }
    }

    @AfterAll
    static void delete() {
        client.delete("/stats-plain,stats-" + String.join(",stats-", PROFILES));
    }

    private static String box(String name, String dimensions, String profile) {
        return ",'" + name + "':{'type':'range_box','dimensions':[" + dimensions + "],'profile':'" + profile + "'}";
    }

    private static void create(String name, String boxes) {
        int[] keys = new Random(3).ints(3 * COUNT, 0, 1 << 30).toArray();
        String index = "stats-" + name;
        load(
                client,
                index,
                SHARDS,
                FIELDS + boxes,
                COUNT,
                i -> "{'x':" + keys[3 * i] + ",'y':" + keys[3 * i + 1] + ",'z':" + keys[3 * i + 2] + "}");
        client.post("/" + index + "/_forcemerge?max_num_segments=1");
        client.post("/" + index + "/_refresh");
    }

    private static JsonNode fields(Client client, String index) {
        return client.get("/" + index + "/_range_box/stats").requiredAt("/indices/" + index + "/fields");
    }

    private static long segmentBytes(String index) {
        return client.get("/" + index + "/_segments").findValues("shards").getFirst().findParents("routing").stream()
                .filter(copy -> copy.at("/routing/primary").asBoolean())
                .flatMap(copy -> copy.get("segments").valueStream())
                .filter(segment -> segment.get("search").asBoolean())
                .mapToLong(segment -> segment.get("size_in_bytes").asLong())
                .sum();
    }

    @Test
    void theSizeIsWhatTheBoxesAddToTheSegments() {
        long without = segmentBytes("stats-plain");
        for (String profile : PROFILES) {
            JsonNode fields = fields(client, "stats-" + profile);
            long reported = 0;
            for (JsonNode box : List.of(fields.get("flat"), fields.get("deep"))) {
                assertEquals(SHARDS, box.get("segments").asInt());
                assertEquals(0, box.get("segments_without_structure").asInt());
                assertEquals(COUNT, box.get("points").asInt());
                reported += box.get("size_in_bytes").asLong();
            }
            long added = segmentBytes("stats-" + profile) - without;
            assertEquals(1, (double) reported / added, 0.02, profile + " reports " + reported + " of " + added);
        }
    }

    @Test
    void replicasAddQueriesButNoPoints() {
        String index = "stats-balanced";
        JsonNode before = fields(client, index);
        client.put("/" + index + "/_settings", json("{'number_of_replicas':2}"));
        client.get("/_cluster/health/" + index + "?wait_for_status=green&timeout=2m");
        assertEquals(before, fields(client, index));
        List<Node> nodes = SharedNodes.cluster().nodes();
        for (Node node : nodes) {
            node.client()
                    .post(
                            "/" + index + "/_search?preference=_only_local",
                            json("{'query':{'range_box':{'field':'flat','ranges':{'x':{'gt':5}}}}}"));
        }
        for (Node node : nodes) {
            JsonNode fields = fields(node.client(), index);
            assertEquals(
                    SHARDS * nodes.size(), fields.at("/flat/explicit_queries").asInt());
            assertEquals(before.get("deep"), fields.get("deep"));
        }
    }

    @Test
    void patternsAndMissingIndices() {
        JsonNode indices = client.get("/stats-*/_range_box/stats").get("indices");
        assertEquals(PROFILES.size() + 1, indices.size());
        assertTrue(indices.requiredAt("/stats-plain/fields").isEmpty());
        assertEquals(
                indices.get("stats-compact"), client.get("/_range_box/stats").at("/indices/stats-compact"));
        assertFails(404, "stats-missing", client.send("GET", "/stats-missing/_range_box/stats", null));
    }
}
