package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random searches must not be able to tell an index with boxes from its twin without. {@code -Dtests.rewrite.seed} varies them. */
class RewriteIT {

    private static final int REQUESTS = 1000;
    private static final int PAGES = 4;

    private final Client client = SharedNodes.single().client();
    private final Random random = new Random(Long.getLong("tests.rewrite.seed", 2011));
    private final RewriteRequests requests = new RewriteRequests(random);

    @Test
    void oneShard() {
        try (RewriteTwins twins = new RewriteTwins(client, "rewrite-one", random, obj(), "")) {
            twins.addBoxes();
            twins.addSegment(2000, 0);
            twins.addSegment(300, 60);
            compare(twins);
        }
    }

    @Test
    void sortedShardsWithoutPoints() {
        ObjectNode settings = obj("number_of_shards", 2, "sort.field", "c");
        try (RewriteTwins twins = new RewriteTwins(client, "rewrite-sorted", random, settings, ", \"index\": false")) {
            twins.addBoxes();
            twins.addSegment(1500, 0);
            twins.addSegment(300, 40);
            compare(twins);
        }
    }

    @Test
    void olderDocumentsWithoutDocValues() {
        try (RewriteTwins twins = new RewriteTwins(client, "rewrite-older", random, obj(), ", \"doc_values\": false")) {
            twins.addSegment(600, 0);
            twins.addBoxes();
            twins.addSegment(100, 0);
            twins.onBoth("/_forcemerge?max_num_segments=1");
            twins.addSegment(1000, 30);
            compare(twins);
        }
    }

    private void compare(RewriteTwins twins) {
        int accepted = 0;
        for (int i = 0; i < REQUESTS; i++) {
            accepted += twins.assertSameAnswer(client, requests.path(), requests.search()) ? 1 : 0;
        }
        assertTrue(accepted > REQUESTS * 3 / 4, "only " + accepted + " requests were valid");
        assertTrue(twins.rewritten() > REQUESTS / 4, "only " + twins.rewritten() + " searches were rewritten");
        for (int i = 0; i < 15; i++) {
            ObjectNode request =
                    obj("query", i % 2 == 0 ? requests.box() : requests.query(2), "size", 7, "_source", false);
            if (i % 3 != 0) {
                request.set("sort", obj("a", i % 3 == 1 ? "asc" : "desc"));
            }
            assertEquals(scroll(twins.plain, request), scroll(twins.boxed, request), request::toString);
            request.set("sort", obj("c", i % 4 < 2 ? "asc" : "desc"));
            assertEquals(pointInTime(twins.plain, request), pointInTime(twins.boxed, request), request::toString);
        }
    }

    private List<JsonNode> scroll(String index, JsonNode request) {
        List<JsonNode> pages = new ArrayList<>();
        JsonNode page = client.post("/" + index + "/_search?scroll=1m", request);
        String id = page.required("_scroll_id").asText();
        pages.add(RewriteTwins.comparable(page, request));
        while (pages.size() < PAGES && !page.at("/hits/hits").isEmpty()) {
            page = client.post("/_search/scroll", obj("scroll", "1m", "scroll_id", id));
            pages.add(RewriteTwins.comparable(page, request));
        }
        client.send("DELETE", "/_search/scroll", obj("scroll_id", id));
        return pages;
    }

    private List<JsonNode> pointInTime(String index, ObjectNode first) {
        JsonNode pit =
                obj("id", client.post("/" + index + "/_pit?keep_alive=1m").required("id"));
        ObjectNode request = first.deepCopy().set("pit", pit);
        List<JsonNode> pages = new ArrayList<>();
        while (pages.size() < PAGES) {
            JsonNode page = client.post("/_search", request);
            pages.add(RewriteTwins.comparable(page, request));
            JsonNode hits = page.at("/hits/hits");
            if (!hits.isEmpty()) {
                request.set("search_after", hits.get(hits.size() - 1).required("sort"));
            }
        }
        client.send("DELETE", "/_pit", pit);
        return pages;
    }
}
