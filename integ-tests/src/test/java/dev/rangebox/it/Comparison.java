package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.Schema.Twins;
import dev.rangebox.nodes.Client;
import java.util.List;
import java.util.Random;

/**
 * Asks random boxes as {@code range_box} and as {@code bool}, in each way that takes another path through the query.
 *
 * <p>Two sets of hits count as equal when they agree in size and in the sum of their documents' random 24-bit tags,
 * which spares fetching them.
 */
record Comparison(Client client, String index, Schema schema, Random random) {
    private static final int BOXES = 12;
    private static final JsonNode SUM_OF_TAGS = obj("sum", obj("field", "tag"));

    /** For an index that is at rest. */
    void assertAll() {
        assertBoolIsPlain();
        long documents = client.count(index, obj("match_all", obj()));
        int telling = 0;
        for (int asked = 0; asked < BOXES || telling < BOXES / 2; asked++) {
            assertTrue(asked < 10 * BOXES, "nearly every box matched nothing or everything in " + index);
            Twins twins = schema.query(random);
            long hits = assertSameAtOneMoment(twins);
            assertEquals(hits, client.count(index, twins.box()), () -> "_count of " + twins.box());
            assertSameFirstHits(twins);
            if (!schema.nested()) {
                assertSameTop(twins);
            }
            telling += hits > 0 && hits < documents ? 1 : 0;
        }
    }

    /** Compares one box and returns its hits. Each request holds both queries, so the index may be changing. */
    long assertOneBox() {
        return assertSameAtOneMoment(schema.query(random));
    }

    private long assertSameAtOneMoment(Twins twins) {
        JsonNode group = obj("term", obj("group", "g" + random.nextInt(BoxIndex.GROUPS)));
        String role = random.nextBoolean() ? "must" : "must_not";
        assertSameHits(
                obj("bool", obj("filter", twins.box(), role, group)),
                obj("bool", obj("filter", twins.bool(), role, group)));

        JsonNode both = obj("filters", obj("filters", List.of(twins.box(), twins.bool())));
        JsonNode counts =
                client.search(index, obj("size", 0, "aggs", obj("both", both))).at("/aggregations/both/buckets");
        assertEquals(counts.required(1), counts.required(0), () -> "count of " + twins.box());
        return assertSameHits(twins.box(), twins.bool());
    }

    private long assertSameHits(JsonNode box, JsonNode bool) {
        JsonNode plain =
                obj("global", obj(), "aggs", obj("bool", obj("filter", bool, "aggs", obj("tags", SUM_OF_TAGS))));
        JsonNode answer = client.search(
                index,
                obj("query", box, "size", 0, "track_total_hits", true, "aggs", obj("tags", SUM_OF_TAGS, "all", plain)));
        JsonNode expected = answer.requiredAt("/aggregations/all/bool");
        long hits = answer.requiredAt("/hits/total/value").asLong();
        assertEquals(expected.required("doc_count").asLong(), hits, () -> difference(box, bool));
        assertEquals(expected.required("tags"), answer.requiredAt("/aggregations/tags"), () -> difference(box, bool));
        return hits;
    }

    /** A search that stops after ten hits. Copies of a shard may order their documents differently, so it picks one. */
    private void assertSameFirstHits(Twins twins) {
        String search = "/" + index + "/_search?preference=fixed&track_total_hits=false&_source=false";
        JsonNode expected = client.post(search, obj("query", obj("constant_score", obj("filter", twins.bool()))));
        JsonNode actual = client.post(search, obj("query", twins.box()));
        assertEquals(
                expected.findValuesAsText("_id"), actual.findValuesAsText("_id"), () -> "first hits of " + twins.box());
    }

    private void assertSameTop(Twins twins) {
        List<Dimension> candidates =
                schema.dimensions().stream().filter(each -> !each.isPlace()).toList();
        if (candidates.isEmpty()) {
            return;
        }
        String by = (random.nextBoolean() ? candidates.getLast() : candidates.get(random.nextInt(candidates.size())))
                .name();
        String order = random.nextBoolean() ? "asc" : "desc";
        int size = 1 + random.nextInt(random.nextBoolean() ? 10 : 100);
        ObjectNode top = twins.box().deepCopy();
        top.withObject("/range_box").set("top", obj("by", by, "order", order, "size", size));
        JsonNode plain = obj("bool", obj("filter", List.of(twins.bool(), obj("exists", obj("field", by)))));

        ObjectNode request =
                obj("size", size, "sort", obj(by, order), "stored_fields", "_none_", "track_total_hits", true);
        JsonNode expected = client.search(index, request.set("query", plain));
        JsonNode actual = client.search(index, request.set("query", top));
        assertEquals(expected.findValues("sort"), actual.findValues("sort"), top::toString);
        long shards = actual.requiredAt("/_shards/total").asLong();
        assertTrue(actual.requiredAt("/hits/total/value").asLong() <= shards * size, top::toString);
    }

    /** The comparison would be empty if the {@code bool} were rewritten to use the box. */
    private void assertBoolIsPlain() {
        JsonNode settings = client.get("/" + index + "/_settings?flat_settings=true");
        assertEquals(
                settings.size(),
                settings.findValuesAsText("index.range_box.rewrite").stream()
                        .filter("false"::equals)
                        .count());
        JsonNode answer = client.search(index, obj("query", schema.query(random).bool(), "profile", true, "size", 0));
        assertFalse(answer.required("profile").toString().contains("RangeBox"), "the bool used the box");
    }

    private String difference(JsonNode box, JsonNode bool) {
        return "hits of " + box + " in " + index + "\nonly range_box: " + onlyIn(box, bool) + "\nonly bool: "
                + onlyIn(bool, box);
    }

    private JsonNode onlyIn(JsonNode query, JsonNode other) {
        return client.search(index, obj("size", 3, "query", obj("bool", obj("filter", query, "must_not", other))))
                .at("/hits/hits");
    }
}
