package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Users under field- and document-level security see through a box just what they see without one. */
class BoxSecurityIT {

    private static final int USES_TO_BE_CACHED = 8;
    private static final JsonNode ONLY_RED = obj("term", obj("tag", "red"));
    private static final JsonNode RANGES = obj("a", obj("gte", 10), "b", obj("lt", 40));
    private static final JsonNode BOOL = obj(
            "bool",
            obj("filter", List.of(obj("range", obj("a", RANGES.get("a"))), obj("range", obj("b", RANGES.get("b"))))));

    private static Client admin;
    private static Map<String, Client> users;
    private static RewriteTwins twins;

    private final RewriteRequests requests = new RewriteRequests(new Random(7));

    @BeforeAll
    static void createTwins() {
        admin = SharedNodes.secured().client();
        twins = new RewriteTwins(admin, "box-security", new Random(3), obj(), "");
        twins.addBoxes();
        // With its nested documents, this segment is large enough for the query cache, which all users share.
        twins.addSegment(5500, 0);
        twins.addSegment(200, 40);
        users = FileRealm.add(
                SharedNodes.secured(),
                Map.of(
                        "no-a", reader(denied("a")),
                        "no-abc", reader(denied("a", "b", "c")),
                        "no-box", reader(denied("abc", "pair", "wide", "parts.box")),
                        "only-red", reader(obj("query", ONLY_RED)),
                        "only-box", reader(obj("query", box(RANGES))),
                        "watcher", reader(obj("privileges", List.of("monitor")))));
    }

    @AfterAll
    static void deleteTwins() {
        twins.close();
    }

    private static ObjectNode reader(ObjectNode limits) {
        return obj("names", List.of("box-security-*"), "privileges", List.of("read"))
                .setAll(limits);
    }

    private static ObjectNode denied(String... fields) {
        return obj("field_security", obj("grant", List.of("*"), "except", List.of(fields)));
    }

    private static JsonNode box(JsonNode ranges) {
        return obj("range_box", obj("field", "abc", "ranges", ranges));
    }

    private static JsonNode top(JsonNode ranges, String by) {
        return obj("range_box", obj("field", "abc", "ranges", ranges, "top", obj("by", by, "order", "desc")));
    }

    private static JsonNode hits(Client user, String index, JsonNode query, Object sort) {
        JsonNode response = user.search(index, obj("query", query, "sort", sort));
        return RewriteTwins.comparable(response, obj()).at("/hits/hits");
    }

    /** The administrator goes first, to leave in the caches whatever could leak. */
    private void assertSeesTheSameInBoth(Client user) {
        for (int i = 0; i < 120; i++) {
            String path = requests.path();
            JsonNode request = requests.search();
            admin.send("POST", "/" + twins.boxed + path, request);
            twins.assertSameAnswer(user, path, request);
        }
    }

    @Test
    void hiddenDimension() {
        Client user = users.get("no-a");
        for (JsonNode query : List.of(box(RANGES), BOOL, top(RANGES, "c"), top(obj("b", obj("lt", 40)), "a"))) {
            for (int use = 0; use < USES_TO_BE_CACHED; use++) {
                assertFalse(hits(admin, twins.boxed, query, "_doc").isEmpty());
            }
            assertTrue(admin.count(twins.boxed, query) > 0);
            assertTrue(hits(user, twins.boxed, query, "_doc").isEmpty(), query::toString);
            assertEquals(0, user.count(twins.boxed, query), query::toString);
        }
        assertTrue(admin.get("/" + twins.boxed + "/_stats/query_cache")
                        .at("/_all/total/query_cache/hit_count")
                        .asInt()
                > 0);
        JsonNode visible = obj("b", obj("lt", 40));
        assertEquals(admin.count(twins.plain, obj("range", visible)), user.count(twins.boxed, box(visible)));
        assertSeesTheSameInBoth(user);
    }

    @Test
    void everyDimensionHidden() {
        Client user = users.get("no-abc");
        JsonNode exists = obj("exists", obj("field", "abc"));
        assertTrue(admin.count(twins.boxed, exists) > 0);
        assertEquals(0, user.count(twins.boxed, exists));
        assertEquals(0, user.count(twins.boxed, box(obj("a", obj()))));
    }

    @Test
    void hiddenBox() {
        Client user = users.get("no-box");
        assertEquals(admin.count(twins.plain, BOOL), user.count(twins.boxed, BOOL));
        assertSeesTheSameInBoth(user);
        assertEquals(admin.count(twins.plain, BOOL), user.count(twins.boxed, box(RANGES)));
    }

    @Test
    void hiddenDocuments() {
        Client user = users.get("only-red");
        JsonNode red = obj("bool", obj("filter", List.of(BOOL, ONLY_RED)));
        assertTrue(admin.count(twins.boxed, box(RANGES)) > admin.count(twins.plain, red));
        assertEquals(admin.count(twins.plain, red), user.count(twins.boxed, box(RANGES)));
        JsonNode sort = obj("c", "desc");
        assertEquals(hits(admin, twins.plain, red, sort), hits(user, twins.boxed, top(RANGES, "c"), sort));
        assertSeesTheSameInBoth(user);
    }

    @Test
    void roleDefinedByABox() {
        Client user = users.get("only-box");
        assertEquals(admin.count(twins.plain, BOOL), user.count(twins.boxed, obj("match_all", obj())));
    }

    @Test
    void statisticsNeedTheMonitorPrivilege() {
        String path = "/" + twins.boxed + "/_range_box/stats";
        JsonNode stats = users.get("watcher").get(path);
        assertTrue(stats.at("/indices/" + twins.boxed + "/fields/abc/points").asInt() > 1000, stats::toString);
        assertEquals(403, users.get("only-red").send("GET", path, null).status());
    }
}
