package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Pages of hits from an index that is sorted by a field without points. Lucene scores a range on such a field with a
 * class that fails on an empty window of documents, which a shortcut must not bring about.
 */
class SortedIndexPagesIT {
    private static final String INDEX = "sorted-index-pages";
    private static final String TIME = "@timestamp";

    /** Elasticsearch's first window of documents ends here. */
    private static final int WINDOW = 4096;

    private static final int DOCUMENTS = 3 * WINDOW;

    private final Client client = SharedNodes.single().client();

    @AfterEach
    void delete() {
        client.delete("/" + INDEX);
    }

    /** One segment in the order of the time, which is a millisecond later in each document. */
    @BeforeEach
    void index() {
        JsonNode settings = obj("mode", "logsdb", "sort.field", TIME, "sort.order", "asc")
                .put("number_of_replicas", 0)
                .put("refresh_interval", -1);
        ObjectNode properties = obj(TIME, obj("type", "date"), "level", obj("type", "keyword", "copy_to", "copy"));
        properties.set("copy", obj("type", "keyword", "index", false));
        properties.set("box", obj("type", "range_box", "dimensions", List.of(TIME, "level", "copy")));
        client.put("/" + INDEX, obj("settings", settings, "mappings", obj("properties", properties)));
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < DOCUMENTS; i++) {
            lines.append("{\"index\":{}}\n");
            lines.append(obj(TIME, Column.START + i, "level", i == 0 ? "debug" : "info"));
            lines.append('\n');
        }
        client.bulk(INDEX, lines);
        client.post("/" + INDEX + "/_forcemerge?max_num_segments=1");
        client.post("/" + INDEX + "/_refresh");
    }

    @Test
    void aPageAcrossTwoWindowsBesideAMustNot() {
        ObjectNode body = obj("size", 5, "_source", false, "track_total_hits", true, "sort", obj(TIME, "asc"));
        body.set("query", obj("bool", obj("must_not", obj("term", obj("level", "debug")))));
        body.set("search_after", Json.of(List.of(Column.START + WINDOW - 3)));
        assertSameWithTheBox(body, "rewritten_queries");
        body.set("aggs", obj("levels", obj("terms", obj("field", "level"))));
        assertSameWithTheBox(body, "aggregated_queries");
    }

    /** The plugin finds the class of this query by reflection, which a node must allow. */
    @Test
    void aRangeOnAKeywordWithoutTerms() {
        ObjectNode body = obj("size", 5, "_source", false, "track_total_hits", true, "sort", obj(TIME, "asc"));
        body.set("query", obj("range", obj("copy", obj("gt", "debug"))));
        body.set("aggs", obj("levels", obj("terms", obj("field", "level"))));
        assertSameWithTheBox(body, "aggregated_queries");
    }

    private void assertSameWithTheBox(JsonNode body, String counter) {
        JsonNode expected = search(body, false);
        assertEquals(5, expected.at("/hits/hits").size());
        long before = counted(counter);
        assertEquals(expected, search(body, true));
        assertTrue(counted(counter) > before, "the box did not answer");
    }

    private JsonNode search(JsonNode body, boolean rewrite) {
        client.put("/" + INDEX + "/_settings", obj("index.range_box.rewrite", rewrite));
        return ((ObjectNode) client.post("/" + INDEX + "/_search", body)).without("took");
    }

    private long counted(String counter) {
        return client.get("/" + INDEX + "/_range_box/stats").findValue(counter).asLong();
    }
}
