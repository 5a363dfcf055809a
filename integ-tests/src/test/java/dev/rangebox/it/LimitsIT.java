package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Response;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests beyond a limit are refused with the reason, and the node, which has 512 MB, stays up. */
class LimitsIT {
    private static final List<String> FIELDS = List.of("d0", "d1", "d2");

    /** The aggregations that gather documents on the coordinating node. */
    static final Map<String, JsonNode> GATHERING = Map.of(
            "dominance_pairs", obj("fields", FIELDS),
            "enclosure_pairs", obj("min", List.of("d0"), "max", List.of("d1")),
            "closest_pair", obj("fields", FIELDS),
            "spanning_tree", obj("fields", FIELDS));

    private static BoxIndex index;
    private final Client client = SharedNodes.single().client();

    @BeforeAll
    static void createIndex() {
        index = BoxIndex.create(SharedNodes.single().client(), "limits", Schema.dense("balanced", 3))
                .addSegments(1, 12_000);
    }

    @AfterAll
    static void deleteIndex() {
        index.close();
    }

    @AfterEach
    void theNodeStillAnswers() {
        index.comparison().assertOneBox();
    }

    @ParameterizedTest
    @CsvSource({"balanced,1", "balanced,9", "compact,9", "balanced,500", "guaranteed,8"})
    void axes(String profile, int axes) {
        assertRefused(client.send("PUT", "/too-wide", BoxIndex.definition(Schema.dense(profile, axes))), "box", "axes");
    }

    @Test
    void aPlaceCountsAsTwoAxes() {
        ValueType[] places = Collections.nCopies(5, ValueType.GEO_POINT).toArray(ValueType[]::new);
        Schema schema = Schema.of(Seeds.random("places"), "balanced", places);
        assertRefused(client.send("PUT", "/too-wide", BoxIndex.definition(schema)), "box", "axes");
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 10_001, Integer.MAX_VALUE})
    void sizeOfTop(int size) {
        assertRefused(search(obj("query", top(size))), "size");
    }

    @Test
    void theLargestTopIsAnswered() {
        assertEquals(10_000, client.count(index.name(), top(10_000)));
    }

    @ParameterizedTest
    @ValueSource(ints = {65_537, Integer.MAX_VALUE})
    void sizeOfAnAggregation(int size) {
        assertRefused(aggregate("skyline", obj("min", FIELDS, "size", size)), "size");
        assertRefused(aggregate("dominance_pairs", obj("fields", FIELDS, "size", size)), "size");
    }

    @Test
    void gatheredDocuments() {
        String limit = "range_box.max_gathered_docs";
        client.put("/_cluster/settings", obj("persistent", obj(limit, 11_999)));
        try {
            GATHERING.forEach((type, body) -> assertRefused(aggregate(type, body), limit));
            assertEquals(200, aggregate("skyline", obj("min", FIELDS)).status());
        } finally {
            client.put("/_cluster/settings", obj("persistent", obj(limit, null)));
        }
    }

    /** A document with many values is one entry, not one for each combination of them. */
    @Test
    void aDocumentWithThousandsOfValuesOnEveryAxis() {
        try (BoxIndex wide = BoxIndex.create(client, "many-values", Schema.dense("balanced", 8))
                .fill()) {
            List<Integer> values =
                    IntStream.range(-2_500, 2_500).mapToObj(i -> i * 800_000).toList();
            Documents.append(
                    wide,
                    3,
                    (document, i) -> IntStream.range(0, 8).forEach(axis -> document.putPOJO("d" + axis, values)));
            wide.merge().comparison().assertAll();
        }
    }

    static void assertRefused(Response response, String... words) {
        assertEquals(400, response.status(), response::body);
        for (String word : words) {
            assertTrue(response.body().contains(word), response::body);
        }
    }

    private static JsonNode top(int size) {
        return obj(
                "range_box",
                obj(
                        "field",
                        "box",
                        "ranges",
                        obj("d0", obj("gte", Integer.MIN_VALUE)),
                        "top",
                        obj("by", "d2", "size", size)));
    }

    private Response aggregate(String type, JsonNode body) {
        return search(obj("size", 0, "aggs", obj("result", obj(type, body))));
    }

    private Response search(JsonNode body) {
        return client.send("POST", index.path("_search"), body);
    }
}
