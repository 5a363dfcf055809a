package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Two indices with the same documents in the same segments, one with boxes and one without. Nothing refreshes or merges
 * unasked, so even ties and term statistics agree.
 */
final class RewriteTwins implements AutoCloseable {

    static final List<String> WORDS = List.of("red", "green", "blue", "grey", "black");
    static final long DAY = 86_400_000L;

    private static final JsonNode BOXES = Json.parse("""
            {"properties": {
              "abc":   {"type": "range_box", "dimensions": ["a", "b", "c"]},
              "pair":  {"type": "range_box", "dimensions": ["when", "a"], "profile": "guaranteed"},
              "wide":  {"type": "range_box", "dimensions": ["place", "when", "b", "h"], "profile": "compact"},
              "parts": {"type": "nested", "properties": {
                "box": {"type": "range_box", "dimensions": ["parts.x", "parts.y"]}}}}}""");

    final String boxed;
    final String plain;
    private final Client admin;
    private final Random random;
    private int documents;

    /** Creates both indices, without boxes yet. {@code storage} is added to the mapping of some dimensions. */
    RewriteTwins(Client admin, String name, Random random, ObjectNode settings, String storage) {
        this.admin = admin;
        this.random = random;
        this.boxed = name + "-boxed";
        this.plain = name + "-plain";
        JsonNode mapping = Json.parse("""
                {"properties": {
                  "a": {"type": "long"}, "b": {"type": "integer" STORAGE}, "c": {"type": "double"},
                  "h": {"type": "half_float"}, "when": {"type": "date"}, "place": {"type": "geo_point" STORAGE},
                  "also_a": {"type": "alias", "path": "a"}, "tag": {"type": "keyword"}, "text": {"type": "text"},
                  "parts": {"type": "nested", "properties": {"x": {"type": "short" STORAGE}, "y": {"type": "float"}}}
                }}""".replace("STORAGE", storage));
        settings.put("number_of_replicas", 0).put("refresh_interval", -1).put("merge.policy.segments_per_tier", 100);
        JsonNode filter = obj("range", obj("b", obj("gte", 5, "lt", 45)));
        for (String index : List.of(boxed, plain)) {
            JsonNode aliases = obj(index + "-view", obj("filter", filter));
            admin.put("/" + index, obj("settings", settings, "mappings", mapping, "aliases", aliases));
        }
    }

    /** Maps the boxes, and reopens both indices so that new segments get their structures. */
    void addBoxes() {
        admin.put("/" + boxed + "/_mapping", BOXES);
        onBoth("/_close");
        onBoth("/_open?wait_for_active_shards=all");
    }

    void onBoth(String path) {
        admin.post("/" + boxed + path);
        admin.post("/" + plain + path);
    }

    /** Writes one segment a shard: new documents, and a few updates and deletions of earlier ones. */
    void addSegment(int added, int changed) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < changed; i++) {
            boolean delete = random.nextBoolean();
            lines.append(obj(delete ? "delete" : "index", obj("_id", random.nextInt(documents))));
            lines.append(delete ? "\n" : "\n" + document() + "\n");
        }
        for (int i = 0; i < added; i++) {
            lines.append(obj("index", obj("_id", documents++))).append('\n');
            lines.append(document()).append('\n');
        }
        admin.bulk(boxed, lines);
        admin.bulk(plain, lines);
        onBoth("/_refresh");
    }

    private JsonNode document() {
        return obj(
                "a", values(() -> random.nextInt(40) == 0 ? Long.MAX_VALUE : random.nextInt(50)),
                "b", values(() -> random.nextInt(50)),
                "c", values(() -> random.nextInt(200) / 4.0),
                "h", random.nextInt(50),
                "when", values(() -> random.nextInt(50) * DAY + random.nextInt(3)),
                "place", values(() -> obj("lat", random.nextInt(19) * 10 - 90, "lon", random.nextInt(37) * 10 - 180)),
                "tag", word(),
                "text",
                        String.join(
                                " ",
                                Stream.generate(this::word)
                                        .limit(1 + random.nextInt(6))
                                        .toList()),
                "parts", values(() -> obj("x", values(() -> random.nextInt(50)), "y", random.nextInt(50))));
    }

    private String word() {
        return WORDS.get(random.nextInt(WORDS.size()));
    }

    /** Mostly one value, sometimes none or several. */
    private List<Object> values(Supplier<Object> value) {
        return Stream.generate(value)
                .limit(random.nextInt(6) == 0 ? random.nextInt(4) : 1)
                .toList();
    }

    /** Sends one search to both, as {@code user}, and demands the same answer. Returns whether it was accepted. */
    boolean assertSameAnswer(Client user, String suffix, JsonNode request) {
        Response expected = user.send("POST", "/" + plain + suffix, request);
        Response actual = user.send("POST", "/" + boxed + suffix, request);
        assertEquals(expected.status(), actual.status(), () -> suffix + " " + request + "\n" + actual.body());
        if (expected.ok()) {
            assertEquals(
                    comparable(expected.json(), request), comparable(actual.json(), request), suffix + " " + request);
        }
        return expected.ok();
    }

    /** A response without what names the index or measures time. */
    static JsonNode comparable(JsonNode response, JsonNode request) {
        ObjectNode copy = response.deepCopy();
        copy.remove(List.of("took", "_scroll_id", "pit_id"));
        copy.set("_shards", response.at("/_shards/failed"));
        removeIndexNames(copy);
        // Elasticsearch calls a count that ends just at its limit a lower bound, or not, by where its last hit lies.
        JsonNode limit = request.path("track_total_hits");
        if (request.path("size").asInt(10) == 0 && limit.isInt() && limit.equals(copy.at("/hits/total/value"))) {
            ((ObjectNode) copy.at("/hits/total")).remove("relation");
        }
        return copy;
    }

    private static void removeIndexNames(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.remove("_index");
        }
        node.forEach(RewriteTwins::removeIndexNames);
    }

    /** How many shard searches were rewritten to use a box. */
    long rewritten() {
        return admin.get("/" + boxed + "/_range_box/stats").findValues("rewritten_queries").stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    @Override
    public void close() {
        admin.delete("/" + boxed + "," + plain);
    }
}
