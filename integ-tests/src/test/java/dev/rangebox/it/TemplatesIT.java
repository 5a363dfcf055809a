package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Response;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A box may live in a template of its own, apart from its dimensions. */
class TemplatesIT {
    private static final String INDEX = "templated";
    private static final List<String> DIMENSIONS = List.of("time", "http.status");
    private static final JsonNode TIME = obj("mappings", obj("properties", obj("time", obj("type", "date"))));

    private final Client client = SharedNodes.single().client();

    private static JsonNode box(boolean ignoreUnmapped) {
        JsonNode box = obj("type", "range_box", "dimensions", DIMENSIONS, "ignore_unmapped", ignoreUnmapped);
        return obj("properties", obj("box", box));
    }

    @AfterEach
    void delete() {
        for (String path : List.of("", "_index_template/", "_component_template/", "_template/")) {
            for (String name : List.of(INDEX, INDEX + "-box")) {
                client.send("DELETE", "/" + path + name, null);
            }
        }
    }

    @Test
    void componentTemplate() {
        String path = "/_component_template/" + INDEX + "-box";
        assertRefused(client.send("PUT", path, obj("template", obj("mappings", box(false)))));
        client.put(path, obj("template", obj("mappings", box(true))));
        client.put("/_component_template/" + INDEX, obj("template", TIME));
        client.put(
                "/_index_template/" + INDEX,
                obj("index_patterns", INDEX, "composed_of", List.of(INDEX + "-box", INDEX)));
        assertBoxAnswers();
    }

    @Test
    void legacyTemplate() {
        String path = "/_template/" + INDEX + "-box";
        assertRefused(client.send("PUT", path, obj("index_patterns", INDEX, "mappings", box(false))));
        client.put(path, obj("index_patterns", INDEX, "mappings", box(true)));
        client.put("/_template/" + INDEX, obj("index_patterns", INDEX, "mappings", TIME.get("mappings")));
        assertBoxAnswers();
    }

    private static void assertRefused(Response response) {
        assertEquals(400, response.status());
        assertTrue(response.body().contains("[ignore_unmapped]"), response.body());
    }

    private void assertBoxAnswers() {
        client.post("/" + INDEX + "/_doc", obj("time", "2020-01-01"));
        for (int status : List.of(200, 404, 500)) {
            client.post("/" + INDEX + "/_doc?refresh", obj("time", "2021-01-01", "http", obj("status", status)));
        }
        List<JsonNode> ranges = List.of(
                obj("range", obj("time", obj("gt", "2020-06-01"))), obj("range", obj("http.status", obj("gte", 400))));
        assertEquals(2, client.count(INDEX, obj("bool", obj("filter", ranges))));
        JsonNode stats = client.get("/" + INDEX + "/_range_box/stats");
        assertEquals(4, stats.findValue("points").asInt());
        assertEquals(1, stats.findValue("rewritten_queries").asInt());
    }
}
