package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which trees and grids a node builds for conjunctions of ranges, and that each user's searches really take them. */
class AutoRangesIT {
    private static final String TAKEN = "range_box(_auto";
    private static final String PAGE_TAKEN = "best hits";

    private final Client admin = SharedNodes.secured().client();
    private RewriteTwins twins;

    @BeforeEach
    void createTwins() {
        twins = new RewriteTwins(admin, "auto-ranges", new Random(8), obj(), "").automatic();
        twins.addSegment(900, 0);
        twins.addSegment(200, 40);
    }

    @AfterEach
    void deleteTwins() {
        twins.close();
    }

    private static JsonNode ranges(String... fields) {
        return obj(
                "bool",
                obj(
                        "filter",
                        Stream.of(fields)
                                .map(field -> obj("range", obj(field, obj("gte", 8, "lt", 41))))
                                .toList()));
    }

    private static ObjectNode count(JsonNode query) {
        return obj("query", query, "size", 0, "track_total_hits", true);
    }

    private static ObjectNode page(JsonNode query, String by) {
        return obj("query", query, "size", 5, "sort", obj(by, "desc"), "_source", false);
    }

    /** Asserts that the twins answer alike, and returns how the one with boxes ran the query. */
    private String profile(Client user, ObjectNode search) {
        assertTrue(twins.assertSameAnswer(user, "/_search?request_cache=false", search));
        return user.search(twins.boxed, search.deepCopy().put("profile", true))
                .at("/profile/shards/0/searches/0/query")
                .toString();
    }

    /** The same for a user who may not profile, as under document-level security. */
    private boolean isRewritten(Client user, ObjectNode search) {
        long before = twins.rewritten();
        assertTrue(twins.assertSameAnswer(user, "/_search?request_cache=false", search));
        return twins.rewritten() > before;
    }

    private void learn(ObjectNode search, String mark) {
        Host.await(
                "a box for " + search,
                Duration.ofMinutes(1),
                () -> profile(admin, search).contains(mark));
        twins.awaitBuilds();
    }

    private JsonNode explain(Client user, JsonNode search) {
        return user.post("/" + twins.boxed + "/_range_box/explain", search);
    }

    @Test
    void aCountThatRecursGetsATree() {
        ObjectNode count = count(ranges("b", "a"));
        JsonNode before = explain(admin, count).findPath("query");
        assertEquals("_auto", before.path("box").asText(), before::toString);
        assertTrue(before.path("reason").asText().contains("not built yet"), before::toString);
        admin.search(twins.boxed, count);
        assertEquals(0, twins.stat("pending_builds") + twins.stat("size_in_bytes"));

        learn(count, TAKEN);
        assertEquals(
                "[a] and [b] are dimensions of [_auto]",
                explain(admin, count).findPath("query").path("reason").asText());
        long rewritten = twins.rewritten();
        admin.search(twins.boxed, count);
        assertEquals(rewritten + 1, twins.rewritten());

        // A segment that is not ready goes the ordinary way.
        twins.addSegment(150, 60);
        assertTrue(profile(admin, count).contains(TAKEN));
        assertFalse(profile(admin, count(ranges("a"))).contains(TAKEN));
    }

    @Test
    void theGridOfASortedPageServesItsFieldsInAnyPair() {
        ObjectNode page = page(ranges("a", "b"), "c");
        assertEquals("_auto", explain(admin, page).findPath("sort").path("box").asText());
        learn(page, PAGE_TAKEN);
        assertEquals(
                "[_auto] finds the page by [c]",
                explain(admin, page).findPath("sort").path("reason").asText());
        long size = twins.stat("size_in_bytes");
        for (JsonNode query : List.of(ranges("b", "a"), ranges("c", "also_a"), ranges("a", "b", "c"))) {
            twins.teach(count(query));
            assertTrue(profile(admin, count(query)).contains(TAKEN));
            assertTrue(profile(admin, page(query, "c")).contains(PAGE_TAKEN));
        }
        twins.awaitBuilds();
        // The list of what is in use may have been written meanwhile. A tree would add half of the size.
        assertEquals((double) size, (double) twins.stat("size_in_bytes"), size / 20.0);
    }

    @Test
    void theBuildRouteNeedsNoRecurrence() {
        ObjectNode page = page(ranges("a", "b"), "c");
        admin.post("/" + twins.boxed + "/_range_box/build", page);
        assertTrue(profile(admin, page).contains(PAGE_TAKEN));
    }

    @Test
    void placesAndNestedFieldsGetThemToo() {
        JsonNode acrossDateLine = obj("top_left", List.of(95, 55), "bottom_right", List.of(-45, -35));
        learn(count(obj("geo_bounding_box", obj("place", acrossDateLine))), TAKEN);
        learn(count(obj("nested", obj("path", "parts", "query", ranges("parts.x", "parts.y")))), TAKEN);
    }

    @Test
    void aggregationsCauseNone() {
        ObjectNode search = count(ranges("a", "b")).set("aggs", obj("most", obj("max", obj("field", "c"))));
        twins.teach(search);
        twins.teach(search);
        twins.awaitBuilds();
        assertFalse(profile(admin, obj("query", ranges("a", "b"))).contains(TAKEN));
    }

    private static ObjectNode reader(ObjectNode limits) {
        return obj("names", List.of("auto-ranges-*"), "privileges", List.of("read"))
                .setAll(limits);
    }

    @Test
    void eachUserSeesTheirOwnFieldsAndDocuments() {
        Map<String, Client> users = FileRealm.add(
                SharedNodes.secured(),
                Map.of(
                        "ranges-no-a",
                        reader(obj("field_security", obj("grant", List.of("*"), "except", List.of("a", "also_a")))),
                        "ranges-only-red",
                        reader(obj("query", obj("term", obj("tag", "red"))))));
        Client noA = users.get("ranges-no-a");
        Client onlyRed = users.get("ranges-only-red");
        JsonNode all = ranges("a", "b", "c");

        // What a restricted user causes holds every document.
        Host.await("a grid", Duration.ofMinutes(1), () -> isRewritten(onlyRed, count(all)));
        twins.awaitBuilds();
        assertTrue(profile(admin, count(all)).contains(TAKEN));
        assertTrue(isRewritten(onlyRed, page(all, "a")));
        assertTrue(onlyRed.count(twins.boxed, all) < admin.count(twins.boxed, all));

        assertEquals(0, noA.count(twins.boxed, all));
        assertFalse(profile(noA, count(all)).contains(TAKEN));
        assertFalse(explain(noA, count(ranges("b", "c"))).toString().contains("[a]"));
        RewriteRequests requests = new RewriteRequests(new Random(5));
        for (int i = 0; i < 40; i++) {
            JsonNode search = obj("query", requests.box(), "sort", requests.sort(), "size", i % 3, "_source", false);
            for (Client user : List.of(admin, noA, onlyRed)) {
                twins.assertSameAnswer(user, "/_search", search);
            }
        }
    }
}
