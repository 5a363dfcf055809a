package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The cluster's setting and the request's own each keep boxes out of a search, which then answers the same. */
class SwitchesIT {
    private static final String INDEX = "switches";
    private static final JsonNode OFF = obj("range_box", obj("rewrite", false));

    private static Client client;

    @BeforeAll
    static void createIndex() {
        client = SharedNodes.single().client();
        client.put("/" + INDEX, """
                { "settings": { "number_of_replicas": 0, "refresh_interval": -1 }, "mappings": { "properties": {
                    "x": { "type": "long" }, "y": { "type": "long" }, "k": { "type": "keyword" },
                    "xy": { "type": "range_box", "dimensions": ["x", "y"] },
                    "table": { "type": "range_box", "dimensions": ["k", "x", "y"] } } } }""");
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < 500; i++) {
            lines.append("{\"index\":{}}\n" + obj("x", i, "y", i % 10, "k", "k" + i % 3) + "\n");
        }
        client.bulk(INDEX, lines);
        client.post("/" + INDEX + "/_refresh");
    }

    @AfterAll
    static void deleteIndex() {
        client.delete("/" + INDEX);
    }

    private static ObjectNode panel() {
        return (ObjectNode) Json.parse("""
                { "size": 0, "aggs": { "by": { "terms": { "field": "k" } } }, "query": { "bool": { "filter": [
                    { "range": { "x": { "gte": 20 } } }, { "range": { "y": { "lt": 8 } } } ] } } }""");
    }

    private static long counted(String... statistics) {
        JsonNode stats = client.get("/" + INDEX + "/_range_box/stats");
        return List.of(statistics).stream()
                .flatMap(name -> stats.findValues(name).stream())
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    private static long uses() {
        return counted("aggregated_queries", "rewritten_queries");
    }

    private static JsonNode answer(JsonNode body) {
        return ((ObjectNode) client.search(INDEX, body)).without("took");
    }

    private static void set(String setting, Boolean value) {
        client.put("/_cluster/settings", obj("persistent", obj(setting, value)));
    }

    private static JsonNode requestCache() {
        return client.get("/" + INDEX + "/_stats/request_cache").at("/_all/total/request_cache");
    }

    private static void assertOff(JsonNode body, JsonNode expected, String cause) {
        long before = uses();
        assertEquals(expected, answer(body));
        assertEquals(before, uses());
        JsonNode explained = client.post("/" + INDEX + "/_range_box/explain", body);
        JsonNode verdict = obj("box", null, "reason", "[" + cause + "] is false");
        assertEquals(obj("query", verdict, "aggregations", obj("by", verdict)), explained.at("/indices/" + INDEX));
    }

    private static JsonNode assertOn(JsonNode body) {
        long before = counted("aggregated_queries");
        JsonNode answer = answer(body);
        assertEquals(before + 1, counted("aggregated_queries"));
        return answer;
    }

    @Test
    void theRequestTurnsBoxesOffForItself() {
        assertOff(panel().set("ext", OFF), assertOn(panel()), "ext.range_box.rewrite");
        assertOn(panel().set("ext", obj("range_box", obj("rewrite", true))));
        assertOn(panel().set("ext", obj("range_box", obj())));
    }

    @Test
    void theClusterTurnsBoxesOffWhateverTheRequestSays() {
        JsonNode expected = assertOn(panel());
        set("range_box.rewrite", false);
        try {
            assertOff(panel(), expected, "range_box.rewrite");
            assertOff(panel().set("ext", obj("range_box", obj("rewrite", true))), expected, "range_box.rewrite");
        } finally {
            set("range_box.rewrite", null);
        }
        assertOn(panel());
    }

    @Test
    void aWrittenBoxStillUsesItsField() {
        JsonNode box = obj("range_box", obj("field", "xy", "ranges", obj("x", obj("lt", 50), "y", obj("lt", 1))));
        JsonNode response = client.search(INDEX, obj("query", box, "ext", OFF, "profile", true));
        assertEquals(5, response.at("/hits/total/value").asInt());
        assertTrue(response.get("profile").toString().contains("RangeBoxQuery"), response::toString);
    }

    @Test
    void aSearchWithoutBoxesHasItsOwnEntryInTheRequestCache() {
        JsonNode before = requestCache();
        for (int round = 0; round < 2; round++) {
            for (boolean rewrite : List.of(true, false)) {
                client.post("/" + INDEX + "/_search", panel().set("ext", obj("range_box", obj("rewrite", rewrite))));
            }
        }
        for (String count : List.of("miss_count", "hit_count")) {
            assertEquals(
                    before.get(count).asInt() + 2, requestCache().get(count).asInt());
        }
    }

    @Test
    void changingHowPercentilesAreAnsweredEmptiesTheRequestCache() {
        try {
            for (boolean answered : List.of(true, false)) {
                client.post("/" + INDEX + "/_search", panel());
                set("range_box.answer_percentiles", answered);
                Host.await(
                        "an empty request cache",
                        Duration.ofMinutes(1),
                        () -> requestCache().get("memory_size_in_bytes").asLong() == 0);
            }
        } finally {
            client.put("/_cluster/settings", obj("persistent", obj("range_box.answer_percentiles", null)));
        }
    }

    @Test
    void aBadSectionIsRefusedByName() {
        Map<Object, String> causes = Map.of(
                false,
                "[ext.range_box] must be an object",
                List.of(obj("rewrite", false)),
                "[ext.range_box] must be an object",
                obj("rewrite", "no"),
                "[rewrite]",
                obj("rewrite", null),
                "rewrite",
                obj("rewite", false),
                "unknown field [rewite]");
        causes.forEach((section, cause) -> {
            for (String route : List.of("/_search", "/_range_box/explain")) {
                Response refusal = client.send("POST", "/" + INDEX + route, obj("ext", obj("range_box", section)));
                assertEquals(400, refusal.status(), refusal::body);
                assertTrue(refusal.body().contains(cause), refusal::body);
            }
        });
    }
}
