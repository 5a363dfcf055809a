package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Many boxes share the fields of a document of megabytes. The node, which has 512 MB, stays up and loses nothing. */
class LargeDocumentsIT {
    private static final String INDEX = "large-documents";
    private static final int BOXES = 30;
    private static final JsonNode SETTINGS = obj("number_of_replicas", 0, "refresh_interval", -1);

    private final Client client = SharedNodes.single().client();

    @AfterEach
    void deleteIndex() {
        client.delete("/" + INDEX);
    }

    @Test
    void longKeywords() {
        client.put("/" + INDEX, obj("settings", SETTINGS, "mappings", boxesOver("keyword")));
        List<String> terms = IntStream.range(0, 330)
                .mapToObj(i -> i + "-" + "x".repeat(30_000))
                .toList();
        indexAndMerge(obj("k", "small", "t", 1), obj("k", terms, "t", 2), terms.getLast());
    }

    @Test
    @Slow
    void manyShortKeywords() {
        client.put("/" + INDEX, obj("settings", SETTINGS, "mappings", boxesOver("keyword")));
        List<String> terms =
                IntStream.range(0, 750_000).mapToObj(i -> "term" + i).toList();
        indexAndMerge(obj("k", "small", "t", 1), obj("k", terms, "t", 2), terms.getLast());
    }

    @Test
    void manyNumbers() {
        client.put("/" + INDEX, obj("settings", SETTINGS, "mappings", boxesOver("long")));
        indexAndMerge(obj("k", 5, "t", 1), obj("k", Collections.nCopies(100_000, 7), "t", 2), 7);
    }

    /** Each is small, but Lucene cannot flush between them. */
    @Test
    void manyNestedDocuments() {
        ObjectNode nested = boxesOver("keyword", "n.").put("type", "nested");
        client.put("/" + INDEX, obj("settings", SETTINGS, "mappings", obj("properties", obj("n", nested))));
        JsonNode child = obj("k", "x".repeat(3_000), "t", 2);
        client.put("/" + INDEX + "/_doc/1?refresh", obj("n", Collections.nCopies(3_300, child)));
        for (int box : List.of(0, BOXES - 1)) {
            JsonNode query = obj("range_box", obj("field", "n.box" + box, "ranges", obj("n.t", obj("gte", 2))));
            JsonNode each = obj("nested", obj("path", "n", "score_mode", "sum", "query", query));
            JsonNode response = client.search(INDEX, obj("query", each, "_source", false));
            assertEquals(3_300, response.at("/hits/max_score").asInt());
        }
    }

    private static ObjectNode boxesOver(String type) {
        return boxesOver(type, "");
    }

    private static ObjectNode boxesOver(String type, String path) {
        ObjectNode fields = obj("k", obj("type", type), "t", obj("type", "long"));
        for (int box = 0; box < BOXES; box++) {
            fields.set("box" + box, obj("type", "range_box", "dimensions", List.of(path + "k", path + "t")));
        }
        return obj("properties", fields);
    }

    private void indexAndMerge(JsonNode small, JsonNode large, Object valueOfLarge) {
        client.put("/" + INDEX + "/_doc/1", small);
        client.put("/" + INDEX + "/_doc/2?refresh", large);
        assertTrue(anyBoxLacksADocument());
        assertFound(valueOfLarge);
        client.put("/" + INDEX + "/_doc/3?refresh", small);
        client.post("/" + INDEX + "/_forcemerge?max_num_segments=1");
        client.post("/" + INDEX + "/_refresh");
        assertFalse(anyBoxLacksADocument());
        assertFound(valueOfLarge);
    }

    private boolean anyBoxLacksADocument() {
        JsonNode stats = client.get("/" + INDEX + "/_range_box/stats");
        return Stream.of("segments_with_older_documents", "segments_without_structure")
                .flatMap(name -> stats.findValues(name).stream())
                .anyMatch(segments -> segments.asInt() > 0);
    }

    private void assertFound(Object value) {
        JsonNode only = obj("gte", value, "lte", value);
        for (int box = 0; box < BOXES; box++) {
            JsonNode ranges = obj("t", obj("gte", 2));
            assertEquals(1, client.count(INDEX, obj("range_box", obj("field", "box" + box, "ranges", ranges))));
        }
        JsonNode both = obj(
                "bool",
                obj(
                        "filter",
                        List.of(
                                value instanceof String ? obj("term", obj("k", value)) : obj("range", obj("k", only)),
                                obj("range", obj("t", obj("gte", 1))))));
        JsonNode response = client.search(
                INDEX, obj("size", 0, "query", both, "aggs", obj("latest", obj("max", obj("field", "t")))));
        assertEquals(1, response.at("/hits/total/value").asInt());
        assertEquals(2, response.at("/aggregations/latest/value").asInt());
    }
}
