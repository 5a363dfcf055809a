package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Two indices with the same documents in the same segments, one with boxes and one without. Nothing refreshes or merges
 * unasked, so even ties and term statistics agree.
 */
final class RewriteTwins implements AutoCloseable {

    static final List<String> WORDS = List.of("red", "green", "blue", "grey", "black");
    static final long DAY = 86_400_000L;

    private static final String AUTO_INDICES = "range_box.auto.indices";
    private static final int LESSONS = 3;

    private static final Pattern EXISTS_ON_ALL = Pattern.compile("\"exists\":\\{\"field\":\"\\*\"|_exists_:\\\\+\\*");

    private static final JsonNode BOXES = Json.parse("""
            {"properties": {
              "abc":   {"type": "range_box", "dimensions": ["a", "b", "c"]},
              "pair":  {"type": "range_box", "dimensions": ["when", "a"], "profile": "guaranteed"},
              "wide":  {"type": "range_box", "dimensions": ["place", "when", "b", "h"], "profile": "compact"},
              "o":     {"properties": {"box": {
                "type": "range_box", "dimensions": ["@timestamp", "also_a", "o.n"], "ignore_unmapped": true}}},
              "panel": {
                "type": "range_box", "dimensions": ["tag", "h", "@timestamp"], "metrics": ["c"], "ignore_unmapped": true},
              "only":  {"properties": {"box": {"type": "range_box", "dimensions": ["h", "c"]}}},
              "parts": {"type": "nested", "properties": {
                "box": {"type": "range_box", "dimensions": ["parts.x", "parts.y"]}}}}}""");

    final String boxed;
    final String plain;
    private final Client admin;
    private final Random random;
    private int written;
    private boolean nested = true;
    private boolean automatic;
    private final boolean makesItsOwnIds;
    private final List<String> ids = new ArrayList<>();

    /** Creates both indices, without boxes yet. {@code storage} is added to the mapping of some dimensions. */
    RewriteTwins(Client admin, String name, Random random, ObjectNode settings, String storage) {
        this.admin = admin;
        this.random = random;
        this.makesItsOwnIds = settings.path("mode").asText().equals("time_series");
        this.boxed = name + "-boxed";
        this.plain = name + "-plain";
        JsonNode mapping = Json.parse("""
                {"properties": {
                  "a": {"type": "long"}, "b": {"type": "integer" STORAGE}, "c": {"type": "double"},
                  "h": {"type": "half_float"}, "when": {"type": "date"}, "place": {"type": "geo_point" STORAGE},
                  "also_a": {"type": "alias", "path": "a"}, "tag": {"type": "keyword"}, "text": {"type": "text"},
                  "@timestamp": {"type": "date", "format": "epoch_millis"},
                  "series": {"type": "keyword", "time_series_dimension": true},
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

    /** Gives the first index automatic boxes, until it is closed. */
    RewriteTwins automatic() {
        automatic = true;
        admin.put("/_cluster/settings", obj("persistent", obj(AUTO_INDICES, boxed)));
        return this;
    }

    /** Repeats a search so often that, on so few documents, the node builds what it lacks. */
    void teach(JsonNode request) {
        for (int i = 0; i < LESSONS; i++) {
            admin.send("POST", "/" + boxed + "/_search?request_cache=false", request);
        }
    }

    void awaitBuilds() {
        Host.await("the builds of " + boxed, Duration.ofMinutes(2), () -> stat("pending_builds") == 0);
    }

    RewriteTwins withoutNestedDocuments() {
        nested = false;
        return this;
    }

    void onBoth(String path) {
        admin.post("/" + boxed + path);
        admin.post("/" + plain + path);
    }

    /** Writes one segment a shard: new documents, and a few updates and deletions of earlier ones. */
    void addSegment(int added, int changed) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < changed; i++) {
            boolean delete = makesItsOwnIds || random.nextBoolean();
            lines.append(obj(delete ? "delete" : "index", obj("_id", ids.get(random.nextInt(ids.size())))));
            lines.append(delete ? "\n" : "\n" + document() + "\n");
        }
        for (int i = 0; i < added; i++) {
            lines.append(obj("index", makesItsOwnIds ? obj() : obj("_id", ids.size() + i)))
                    .append('\n');
            lines.append(document()).append('\n');
        }
        admin.bulk(boxed, lines);
        JsonNode answer = admin.post("/" + plain + "/_bulk", lines);
        assertFalse(answer.required("errors").asBoolean());
        ids.addAll(answer.findValuesAsText("_id").subList(changed, changed + added));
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
                "@timestamp", random.nextInt(50) * DAY + written++,
                "series", word(),
                "o", obj("n", values(() -> random.nextInt(50))),
                "tag", word(),
                "text",
                        String.join(
                                " ",
                                Stream.generate(this::word)
                                        .limit(1 + random.nextInt(6))
                                        .toList()),
                "parts",
                        !nested
                                ? List.of()
                                : values(() -> obj("x", values(() -> random.nextInt(50)), "y", random.nextInt(50))));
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
    boolean assertSameAnswer(Client user, String path, JsonNode request) {
        try {
            return compare(user, path, request);
        } catch (AssertionError e) {
            // A shard that cannot match sends no background counts if another has answered before it is asked. Asking
            // them in turn makes that race rare, and a difference that the box causes would show again.
            if (!String.valueOf(e.getMessage()).matches("(?s)\\S*/(bg_count|score) of .*")) {
                throw e;
            }
            return compare(user, path, request);
        }
    }

    private boolean compare(Client user, String path, JsonNode request) {
        String inTurn = (path.contains("?") ? "&" : "?") + "max_concurrent_shard_requests=1";
        String suffix = path.contains("/_search") ? path + inTurn : path;
        Response expected = user.send("POST", "/" + plain + suffix, request);
        Response actual = user.send("POST", "/" + boxed + suffix, request);
        if (expected.ok() && !actual.ok() && mayCoverOnlyABox(request)) {
            // A skipped shard hides what else is wrong with a request, until the pattern matches some field.
            String unskipped = request.toString().replaceAll("wi\\\\*\\*|only(\\.\\\\*\\*)?", "h");
            expected = user.send("POST", "/" + plain + suffix, Json.parse(unskipped));
        }
        // Several metadata fields refuse it, and the error is that of the first, in the order of a hash table.
        if (!expected.ok() && EXISTS_ON_ALL.matcher(request.toString()).find()) {
            assertFalse(actual.ok(), () -> suffix + " " + request);
            return false;
        }
        assertEquals(expected.status(), actual.status(), () -> suffix + " " + request + "\n" + actual.body());
        if (expected.ok()) {
            assertSame(
                    "",
                    comparable(expected.json(), request),
                    comparable(actual.json(), request),
                    () -> plain + suffix + " " + request);
        }
        return expected.ok();
    }

    private static boolean mayCoverOnlyABox(JsonNode request) {
        return RewriteRequests.BOX_ALONE.stream().anyMatch(request.toString().replace("\\", "")::contains);
    }

    /** Names the first place where two responses differ. */
    private static void assertSame(String path, JsonNode expected, JsonNode actual, Supplier<String> request) {
        if (expected.equals(actual)) {
            return;
        }
        expected.fieldNames()
                .forEachRemaining(key -> assertSame(path + "/" + key, expected.get(key), actual.path(key), request));
        for (int i = 0; expected.isArray() && i < expected.size(); i++) {
            assertSame(path + "/" + i, expected.get(i), actual.path(i), request);
        }
        assertEquals(expected, actual, () -> path + " of " + request.get());
    }

    /** A response without what names the index or measures time. */
    static JsonNode comparable(JsonNode response, JsonNode request) {
        ObjectNode copy = response.deepCopy();
        copy.remove(List.of("took", "_scroll_id", "pit_id"));
        copy.set("_shards", response.at("/_shards/failed"));
        removeIndexNames(copy);
        // A shard is skipped if a pattern matches no field, but not if it matches a box. With none left, this is 0.
        // Likewise, only then is the bool around it dropped, with the names and highlights of its other clauses, and
        // a sampler above it left idle.
        if (mayCoverOnlyABox(request)) {
            if (copy.at("/hits/hits").isEmpty()) {
                copy.withObject("/hits").remove("max_score");
            }
            for (String key : List.of("matched_queries", "highlight")) {
                copy.findParents(key).forEach(hit -> ((ObjectNode) hit).remove(key));
            }
            copy.findParents("probability").forEach(sampler -> ((ObjectNode) sampler).remove("doc_count"));
        }
        // Elasticsearch calls a count that ends just at its limit a lower bound, or not, by where its last hit lies.
        JsonNode limit = request.path("track_total_hits");
        if (request.path("size").asInt(10) == 0 && limit.isInt() && limit.equals(copy.at("/hits/total/value"))) {
            ((ObjectNode) copy.at("/hits/total")).remove("relation");
        }
        return copy;
    }

    private static void removeIndexNames(JsonNode node) {
        if (node instanceof ObjectNode object) {
            // An explanation lists the fields that a pattern matched.
            object.remove(List.of("_index", "_shard"));
            if (object.has("details")) {
                object.retain("value");
            }
        }
        node.forEach(RewriteTwins::removeIndexNames);
    }

    /** How many shard searches were rewritten to use a box. */
    long rewritten() {
        return stat("rewritten_queries");
    }

    /** One figure of the statistics, summed over the boxes. */
    long stat(String name) {
        return admin.get("/" + boxed + "/_range_box/stats").findValues(name).stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    @Override
    public void close() {
        admin.delete("/" + boxed + "," + plain);
        if (automatic) {
            admin.put("/_cluster/settings", obj("persistent", obj().putNull(AUTO_INDICES)));
        }
    }
}
