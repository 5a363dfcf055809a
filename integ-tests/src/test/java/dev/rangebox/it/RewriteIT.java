package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/**
 * Random searches must not be able to tell an index with boxes from its twin without. {@code -Dtests.rewrite.seed} varies
 * them, and {@code -Dtests.slow=true} repeats each case with new data until all have sent over 100,000.
 */
class RewriteIT {

    private static final boolean SLOW = Boolean.getBoolean("tests.slow");
    private static final int ROUNDS = Integer.getInteger("tests.rewrite.rounds", SLOW ? 10 : 1);
    private static final int REQUESTS = SLOW ? 1500 : 250;
    /** Many requests on few documents find more than few on many. */
    private static final int DOCUMENTS = SLOW ? 200 : 600;

    private static final int LEARNED = 60;
    private static final int PAGES = 4;
    private static final long SEED = Long.getLong("tests.rewrite.seed", 2011);

    /** The shared node lacks the optimizing compiler, which a long run needs. */
    private static Node ownNode;

    private final Client client = (SLOW ? ownNode : SharedNodes.single()).client();
    private final Random random = new Random();
    private final RewriteRequests requests = new RewriteRequests(random);
    private final List<Executable> differences = new ArrayList<>();

    @BeforeAll
    static void startOwnNode() {
        ownNode = SLOW ? SharedNodes.distribution().node("rewrite").start() : null;
    }

    @AfterAll
    static void stopOwnNode() {
        if (ownNode != null) {
            ownNode.stop();
        }
    }

    @Test
    void oneShard() {
        check("one", obj(), "", this::twoSegments);
    }

    @Test
    void sortedShardsWithoutPoints() {
        check("sorted", obj("number_of_shards", 2, "sort.field", "c"), ", \"index\": false", this::twoSegments);
    }

    @Test
    void olderDocumentsWithoutDocValues() {
        check("older", obj(), ", \"doc_values\": false", this::olderDocuments);
    }

    @Test
    void logs() {
        check("logs", obj("mode", "logsdb", "sort.field", List.of("series", "@timestamp")), "", this::olderDocuments);
    }

    /** Among nested documents, Elasticsearch's own range on the first sort field matches the wrong ones. */
    @Test
    void logsInOrderOfTime() {
        check("times", obj("mode", "logsdb"), "", twins -> twoSegments(twins.withoutNestedDocuments()));
    }

    @Test
    void timeSeries() {
        check("series", obj("mode", "time_series", "routing_path", "series"), "", twins -> {
            olderDocuments(twins);
            assertEquals(0, twins.stat("segments_with_older_documents"));
            assertEquals(0, twins.stat("segments_without_structure"));
        });
    }

    @Test
    void columnar() {
        SharedNodes.assumeMode("columnar");
        check("columnar", obj("mode", "columnar"), "", this::twoSegments);
    }

    @Test
    void automatic() {
        check("automatic", obj(), "", this::learnedRanges);
    }

    @Test
    void automaticInSortedShardsWithoutPoints() {
        check(
                "automatic-sorted",
                obj("number_of_shards", 2, "sort.field", "c"),
                ", \"index\": false",
                this::learnedRanges);
    }

    @Test
    void automaticTimeSeries() {
        check("automatic-series", obj("mode", "time_series", "routing_path", "series"), "", this::learnedRanges);
    }

    /** The node has learned some conjunctions, and goes on to learn and build while the twins are compared. */
    private void learnedRanges(RewriteTwins twins) {
        twins.automatic().addSegment(DOCUMENTS, 0);
        for (int i = 0; i < LEARNED; i++) {
            ObjectNode request = obj("query", requests.box(), "size", i % 2, "_source", false);
            twins.teach(i % 2 == 0 ? request : request.setAll(obj("sort", requests.sort())));
        }
        twins.awaitBuilds();
        twins.addSegment(DOCUMENTS / 4, DOCUMENTS / 20);
    }

    private void twoSegments(RewriteTwins twins) {
        twins.addBoxes();
        twins.addSegment(DOCUMENTS, 0);
        twins.addSegment(DOCUMENTS / 4, DOCUMENTS / 20);
    }

    private void olderDocuments(RewriteTwins twins) {
        twins.addSegment(DOCUMENTS / 2, 0);
        twins.addBoxes();
        twins.addSegment(DOCUMENTS / 10, 0);
        twins.onBoth("/_forcemerge?max_num_segments=1");
        twins.addSegment(DOCUMENTS / 2, DOCUMENTS / 20);
    }

    private void check(String name, ObjectNode settings, String storage, Consumer<RewriteTwins> fill) {
        random.setSeed(SEED + name.hashCode());
        for (int round = 0; round < ROUNDS; round++) {
            try (RewriteTwins twins = new RewriteTwins(client, "rewrite-" + name, random, settings, storage)) {
                fill.accept(twins);
                compare(twins);
            }
        }
        assertAll(differences);
    }

    private void compare(RewriteTwins twins) {
        int accepted = 0;
        long before = twins.rewritten();
        for (int i = 0; i < REQUESTS; i++) {
            String path = requests.path();
            ObjectNode request = requests.search();
            try {
                accepted += twins.assertSameAnswer(client, path, request) ? 1 : 0;
                if (i % 4 == 0 && path.endsWith("request_cache=true")) {
                    twins.assertSameAnswer(client, path, request);
                }
            } catch (AssertionError difference) {
                // A long run goes on, to show all that differs.
                differences.add(() -> {
                    throw difference;
                });
            }
        }
        assertTrue(accepted > REQUESTS * 3 / 5, "only " + accepted + " requests were valid");
        long rewritten = twins.rewritten() - before;
        assertTrue(rewritten > REQUESTS / 5, "only " + rewritten + " searches were rewritten");
        for (int i = 0; i < 6; i++) {
            ObjectNode request =
                    obj("query", i % 2 == 0 ? requests.box() : requests.query(2), "size", 7, "_source", false);
            if (i % 3 != 0) {
                request.set("sort", obj("a", i % 3 == 1 ? "asc" : "desc"));
            }
            if (!twins.assertSameAnswer(client, "/_search", request)) {
                continue;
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
