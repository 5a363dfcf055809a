package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sorted pages are narrowed as Kibana asks for them: through the request cache, and with a {@code numeric_type}. */
class KibanaPagesIT {
    private static final String BOXED = "pages-boxed";
    private static final String PLAIN = "pages-plain";
    private static final int DOCUMENTS = 6000;

    /** Each field is named after its type. */
    private static final List<String> TYPES = List.of("date", "date_nanos", "long", "integer", "float");

    private static final JsonNode KEYWORD = obj("term", obj("k", "common"));
    private static final JsonNode DAYS =
            obj("days", obj("date_histogram", obj("field", "date_nanos", "fixed_interval", "1m")));

    private static Client client;

    @BeforeAll
    static void createTwins() {
        client = SharedNodes.single().client();
        ObjectNode fields = obj("k", obj("type", "keyword"), "n", obj("type", "long"), "words", obj("type", "text"));
        ObjectNode boxes = obj("table", obj("type", "range_box", "dimensions", List.of("k", "date_nanos")));
        for (String type : TYPES) {
            fields.set(type, obj("type", type));
            boxes.set("n_" + type, obj("type", "range_box", "dimensions", List.of("n", type)));
        }
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < DOCUMENTS; i++) {
            // Several times share a millisecond, so a sort that rounds them gives another page.
            Instant time = Instant.ofEpochSecond(1000 + i / 20, (19 - i % 20) * 1000L);
            ObjectNode document = obj("k", i % 4 == 0 ? "rare" : "common", "n", i % 10, "words", "some words");
            document.put("date", i * 1000L).put("date_nanos", time.toString());
            document.put("long", (1L << 60) + i).put("integer", i / 3).put("float", i / 8f);
            lines.append(obj("index", obj("_id", i)) + "\n" + document + "\n");
        }
        JsonNode settings = obj("number_of_shards", 2, "number_of_replicas", 0, "refresh_interval", -1);
        for (String index : List.of(PLAIN, BOXED)) {
            JsonNode properties = index.equals(PLAIN) ? fields : boxes.setAll(fields);
            client.put("/" + index, obj("settings", settings, "mappings", obj("properties", properties)));
            client.bulk(index, lines);
            client.post("/" + index + "/_refresh");
        }
    }

    @AfterAll
    static void deleteTwins() {
        client.delete("/" + PLAIN + "," + BOXED);
    }

    private static ObjectNode page(JsonNode query, String field, String numericType) {
        JsonNode sort = numericType == null ? obj("order", "desc") : obj("order", "desc", "numeric_type", numericType);
        return obj("query", query, "size", 7, "_source", false, "sort", List.of(obj(field, sort), "_doc"));
    }

    private static JsonNode ranges(String field) {
        JsonNode few = obj("range", obj("n", obj("gte", 2, "lte", 8)));
        return obj("bool", obj("filter", List.of(few, obj("range", obj(field, obj("gt", least(field)))))));
    }

    /** Leaves out the first documents, so that the range is no mere {@code exists}. */
    private static long least(String field) {
        return Map.of("date", 50_000L, "date_nanos", 1_010_000L, "long", (1L << 60) + 50)
                .getOrDefault(field, 50L);
    }

    private static JsonNode answer(String index, JsonNode body, boolean cached) {
        return answer(index, body, "request_cache=" + cached);
    }

    private static JsonNode answer(String index, JsonNode body, String parameters) {
        JsonNode response = client.post("/" + index + "/_search?" + parameters, body);
        return ((ObjectNode) Json.parse(response.toString().replace(index, "twin"))).without("took");
    }

    private static boolean isNarrowed(ObjectNode body) {
        String profile = client.search(BOXED, body.deepCopy().put("profile", true))
                .get("profile")
                .toString();
        return profile.contains("best hits") || profile.contains("RangeBoxTableQuery");
    }

    private static long statistic(String route, String name) {
        return client.get("/" + BOXED + route).findValues(name).stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    static Stream<ObjectNode> pages() {
        return Stream.of(
                        page(ranges("long"), "long", null),
                        page(KEYWORD, "date_nanos", "date_nanos"),
                        page(KEYWORD, "date_nanos", "date_nanos").<ObjectNode>set("aggs", DAYS))
                .flatMap(page -> Stream.of(true, false, 100, 10_000)
                        .map(tracked -> page.deepCopy().set("track_total_hits", Json.of(tracked))));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aCachedPageHasTheTrueTotal(ObjectNode body) {
        assertTrue(isNarrowed(body));
        JsonNode expected = answer(PLAIN, body, false);
        assertEquals(expected, answer(BOXED, body, true));
        long hits = statistic("/_stats/request_cache?filter_path=_all.total", "hit_count");
        assertEquals(expected, answer(BOXED, body, true));
        // What a box left in the cache is still right once boxes are off.
        client.put("/" + BOXED + "/_settings", obj("index.range_box.rewrite", false));
        try {
            assertEquals(expected, answer(BOXED, body, true));
        } finally {
            client.put("/" + BOXED + "/_settings", obj("index.range_box.rewrite", null));
        }
        assertTrue(statistic("/_stats/request_cache?filter_path=_all.total", "hit_count") > hits);
    }

    /** A profiled search is never cached, so here the proof is what the search counts as. */
    @Test
    void theCacheDoesNotKeepAPageFromBeingNarrowed() {
        ObjectNode body = page(KEYWORD, "date_nanos", "date_nanos").put("size", 11);
        assertEquals(
                "table",
                client.post("/" + BOXED + "/_range_box/explain?request_cache=true", body)
                        .at("/indices/" + BOXED + "/sort/box")
                        .asText());
        long before = statistic("/_range_box/stats", "rewritten_queries");
        assertEquals(answer(PLAIN, body, false), answer(BOXED, body, true));
        assertEquals(before + 2, statistic("/_range_box/stats", "rewritten_queries"));
    }

    @Test
    void aPageAcrossIndicesOrWithSuggestionsHasNothingOfOurs() {
        ObjectNode body = page(ranges("long"), "long", null).put("track_total_hits", true);
        for (int round = 0; round < 2; round++) {
            JsonNode both = client.post("/" + PLAIN + "," + BOXED + "/_search?request_cache=true", body);
            assertEquals(
                    2 * answer(PLAIN, body, false).at("/hits/total/value").asInt(),
                    both.at("/hits/total/value").asInt());
            assertEquals(null, both.get("suggest"));
        }
        body.set("suggest", obj("range_box total", obj("text", "wordz", "term", obj("field", "words"))));
        assertEquals(answer(PLAIN, body, false), answer(BOXED, body, true));
    }

    @Test
    void onlyANumericTypeThatChangesNoKeyIsNarrowed() {
        Set<String> unchanged = Set.of(
                "date as date",
                "date as long",
                "date_nanos as date_nanos",
                "long as long",
                "long as date",
                "integer as long",
                "integer as double",
                "float as double");
        for (String field : TYPES) {
            for (String numericType : List.of("long", "double", "date", "date_nanos")) {
                ObjectNode body = page(ranges(field), field, numericType);
                String sort = field + " as " + numericType;
                int status = client.send("POST", "/" + PLAIN + "/_search", body).status();
                assertEquals(
                        status,
                        client.send("POST", "/" + BOXED + "/_search", body).status(),
                        sort);
                if (status == 200 || unchanged.contains(sort)) {
                    // Between shards, Elasticsearch sometimes drops one under a numeric_type, with a box or without.
                    String oneShard = "request_cache=false&preference=_shards:0";
                    assertEquals(answer(PLAIN, body, oneShard), answer(BOXED, body, oneShard), sort);
                    assertEquals(unchanged.contains(sort), isNarrowed(body), sort);
                }
            }
        }
    }

    @Test
    void theNextPageOfNanosecondsIsNarrowedToo() {
        ObjectNode body = page(KEYWORD, "date_nanos", "date_nanos");
        body.set("search_after", answer(PLAIN, body, false).at("/hits/hits/6/sort"));
        assertTrue(isNarrowed(body));
        assertEquals(answer(PLAIN, body, false), answer(BOXED, body, true));
    }
}
