package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Searches whose shape multiplies a planner's work. On a node with 512 MB, four clients at once get the responses that
 * they get without the box. What such searches cost in time is measured by the benchmarks.
 */
class HostileSearchesIT {
    private static final String INDEX = "hostile-searches";
    private static final int CLIENTS = 4;
    private static final int BULK_CHARS = 4 << 20;
    private static final JsonNode SPAN = obj("range", obj("time", obj("gte", 1_000)));

    private final Client client = SharedNodes.single().client();
    private final Dice dice = new Dice(INDEX);

    @AfterEach
    void theNodeIsUnharmed() {
        client.delete("/" + INDEX);
        assertFalse(SharedNodes.single().log().contains("java.lang.OutOfMemoryError"));
        Host.await(
                "the request breaker to empty",
                Duration.ofMinutes(1),
                () -> client.get("/_nodes/stats/breaker")
                                .findValue("request")
                                .path("estimated_size_in_bytes")
                                .asLong()
                        == 0);
    }

    @Test
    void aThousandSiblingsOverManySegmentsOfDistinctTerms() {
        create(obj("k", "keyword"));
        for (int segment = 0; segment < 20; segment++) {
            int first = segment * 4_000;
            write(4_000, i -> obj("k", "k" + (first + i), "time", first + i));
        }
        // With ordinals, Elasticsearch itself would need more than this heap.
        JsonNode siblings = each(1_000, i -> obj("terms", obj("field", "k", "execution_hint", "map")));
        JsonNode few = obj("range", obj("time", obj("lt", 1_200)));
        assertSame(1, panel(SPAN, obj("some", obj("filter", few, "aggs", siblings))));
    }

    @Test
    void termsWithinTermsOfLongKeywords() {
        create(obj("k", "keyword", "status", "keyword"));
        int documents = Boolean.getBoolean("tests.slow") ? 7_000 : 1_000;
        String padding = "x".repeat(30_000);
        write(documents, i -> obj("k", i + padding, "status", "s" + i % 5, "time", 500 + i));
        for (List<String> fields : List.of(List.of("status", "k"), List.of("k", "k"))) {
            JsonNode inner = obj("inner", obj("terms", obj("field", fields.getLast(), "size", 3)));
            JsonNode outer = obj("terms", obj("field", fields.getFirst(), "size", 3), "aggs", inner);
            assertSame(CLIENTS, panel(SPAN, obj("outer", outer)));
        }
    }

    @Test
    void manyListsOfTags() {
        create(obj("tags", "keyword", "status", "keyword", "client", "ip"));
        write(
                30_000,
                i -> obj(
                        "tags",
                        dice.several(5, 5, () -> "t" + dice.below(500)),
                        "status",
                        "s" + dice.below(5),
                        "client",
                        "10.0." + dice.below(256) + "." + dice.below(256),
                        "time",
                        i * 1_000L));

        JsonNode oneTag = obj("bool", obj("filter", List.of(SPAN, tag(7))));
        assertSame(CLIENTS, obj("size", 0, "track_total_hits", true, "query", oneTag));
        JsonNode histograms =
                each(10, i -> obj("date_histogram", obj("field", "time", "fixed_interval", (5 + i) + "m")));
        assertSame(CLIENTS, panel(oneTag, histograms));

        for (JsonNode below : List.of(
                obj("filters", obj("filters", each(20, HostileSearchesIT::tag))),
                obj("cardinality", obj("field", "time")),
                obj("cardinality", obj("field", "client")))) {
            JsonNode statuses = obj("terms", obj("field", "status"), "aggs", obj("below", below));
            assertSame(CLIENTS, panel(SPAN, obj("statuses", statuses)));
        }
    }

    private static JsonNode tag(int number) {
        return obj("term", obj("tags", "t" + number));
    }

    private static JsonNode each(int count, IntFunction<JsonNode> one) {
        ObjectNode all = obj();
        IntStream.range(0, count).forEach(i -> all.set("a" + i, one.apply(i)));
        return all;
    }

    private static ObjectNode panel(JsonNode query, JsonNode aggregations) {
        return obj("size", 0, "query", query, "aggs", aggregations);
    }

    /** An index whose box is over fields of the given types, and the time. */
    private void create(JsonNode types) {
        ObjectNode fields = obj();
        types.forEachEntry((name, type) -> fields.set(name, obj("type", type)));
        fields.set("time", obj("type", "date", "format", "epoch_millis"));
        List<String> dimensions = new ArrayList<>();
        fields.fieldNames().forEachRemaining(dimensions::add);
        fields.set("box", obj("type", "range_box", "dimensions", dimensions));
        JsonNode settings = obj("number_of_replicas", 0, "refresh_interval", -1, "requests.cache.enable", false)
                .put("merge.policy.segments_per_tier", 100)
                .put("merge.policy.merge_factor", 100);
        client.put("/" + INDEX, obj("settings", settings, "mappings", obj("properties", fields)));
    }

    private void write(int documents, IntFunction<JsonNode> document) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < documents; i++) {
            lines.append("{\"index\":{}}\n").append(document.apply(i)).append('\n');
            if (lines.length() > BULK_CHARS || i == documents - 1) {
                client.bulk(INDEX, lines);
                lines.setLength(0);
            }
        }
        client.post("/" + INDEX + "/_refresh");
    }

    private void assertSame(int clients, ObjectNode body) {
        JsonNode expected = answer(body.deepCopy().set("ext", obj("range_box", obj("rewrite", false))));
        Stream.generate(() -> CompletableFuture.supplyAsync(() -> answer(body), Thread::startVirtualThread))
                .limit(clients)
                .toList()
                .forEach(actual -> assertEquals(List.of(), Differences.between(expected, actual.join())));
    }

    private JsonNode answer(JsonNode body) {
        return ((ObjectNode) client.search(INDEX, body)).without("took");
    }
}
