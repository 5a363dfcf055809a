package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.PATH;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Dashboards that a box answers keep to Elasticsearch's limits, stop when told to, and use its request cache. */
class DashboardLimitsIT {
    private static final Setup SETUP = new Setup("limits", HOST, PATH, DELAY, TIME).metrics(BYTES);
    private static final String MAX_BUCKETS = "search.max_buckets";
    private static final String BREAKER = "indices.breaker.request.limit";
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static Client client;
    private static DashboardTwins twins;

    @BeforeAll
    static void index() {
        client = SharedNodes.single().client();
        twins = new DashboardTwins(client, SETUP);
        twins.write(100, 100);
    }

    @AfterAll
    static void delete() {
        twins.close();
    }

    @AfterEach
    void allMemoryIsGivenBack() {
        client.put("/_cluster/settings", obj("persistent", obj(MAX_BUCKETS, null, BREAKER, null)));
        Host.await(
                "the request breaker to empty",
                PATIENCE,
                () -> client.get("/_nodes/stats/breaker")
                                .findValue("request")
                                .path("estimated_size_in_bytes")
                                .asLong()
                        == 0);
    }

    /** So many panels of hosts over time, each with its own offset. */
    private static ObjectNode panels(int count, String interval) {
        ObjectNode all = obj();
        JsonNode hosts =
                obj("terms", obj("field", HOST.field), "aggs", obj("bytes", obj("stats", obj("field", BYTES.field))));
        for (int i = 0; i < count; i++) {
            JsonNode times = obj("field", TIME.field, "fixed_interval", interval, "offset", i + "m");
            all.set("panel" + i, obj("date_histogram", times, "aggs", obj("hosts", hosts)));
        }
        return obj(
                "size", 0, "query", obj("range", obj(TIME.field, obj("gt", Column.START + Column.HOUR))), "aggs", all);
    }

    private static JsonNode search(JsonNode body) {
        return twins.send(client, twins.boxed, body, false);
    }

    /** Searches with no limit in the way, which the box must answer. */
    private static JsonNode answerFromTheBox(JsonNode body) {
        long before = twins.aggregatedQueries();
        JsonNode answer = search(body);
        assertTrue(answer.has("aggregations"), answer::toString);
        assertTrue(!DashboardTwins.WITH_BOX || twins.aggregatedQueries() > before, "the box did not answer");
        return answer;
    }

    @Test
    void tooManyBucketsAreRefusedAsEver() {
        ObjectNode body = panels(1, "7d");
        int buckets = answerFromTheBox(body).findValues("doc_count").size();
        for (int limit : List.of(buckets, buckets - 1, 20)) {
            client.put("/_cluster/settings", obj("persistent", obj(MAX_BUCKETS, limit)));
            twins.compare(client, List.of(Search.of(body)));
        }
        assertEquals("too_many_buckets_exception", search(body).path("error").asText());
        twins.compare(client, new RandomSearches(SETUP).draw(RandomDashboardsIT.REQUESTS / 2));
    }

    @Test
    void bucketsCountAgainstTheBreaker() {
        ObjectNode body = panels(8, "7d");
        answerFromTheBox(body);
        client.put("/_cluster/settings", obj("persistent", obj(BREAKER, "100kb")));
        for (String index : List.of(twins.plain, twins.boxed)) {
            JsonNode refusal = twins.send(client, index, body, false);
            assertEquals("circuit_breaking_exception", refusal.path("error").asText(), index);
            assertEquals(429, refusal.path("status").asInt(), index);
        }
    }

    @Test
    void theRequestCacheKeepsTheAnswer() {
        ObjectNode body = panels(1, "30d");
        JsonNode expected = answerFromTheBox(body);
        assertEquals(expected, twins.send(client, twins.boxed, body, true));
        long aggregated = twins.aggregatedQueries();
        long hits = cacheHits();
        assertEquals(expected, twins.send(client, twins.boxed, body, true));
        assertEquals(hits + 1, cacheHits());
        assertEquals(aggregated, twins.aggregatedQueries());
    }

    private static long cacheHits() {
        return client.get("/" + twins.boxed + "/_stats/request_cache")
                .findValue("hit_count")
                .asLong();
    }

    /** The node's clock ticks five times a second, so a search may end before it is seen to be late. */
    @Test
    void aSearchTimesOutOrIsWhole() {
        ObjectNode body = panels(100, "30d");
        JsonNode whole = answerFromTheBox(body);
        body.put("timeout", "1ms");
        Host.await("a search to time out", PATIENCE, () -> isStoppedOrWhole(search(body), "timeout", whole));
    }

    @Test
    void aSearchIsCancelledOrWhole() {
        ObjectNode body = panels(100, "30d");
        JsonNode whole = answerFromTheBox(body);
        Host.await("a search to be cancelled", PATIENCE, () -> {
            CompletableFuture<JsonNode> answer = CompletableFuture.supplyAsync(() -> search(body));
            Host.await("the search to end", PATIENCE, () -> {
                if (!client.get("/_tasks?actions=*search%5Bphase/query%5D")
                        .path("nodes")
                        .isEmpty()) {
                    client.post("/_tasks/_cancel?actions=indices:data/read/search");
                }
                return answer.isDone();
            });
            return isStoppedOrWhole(answer.join(), "cancelled", whole);
        });
        assertEquals(List.of(), Differences.between(whole, search(body)));
    }

    /** Whether the search was stopped. If it was not, nothing may be missing from its answer. */
    private static boolean isStoppedOrWhole(JsonNode answer, String cause, JsonNode whole) {
        if (answer.has("error")) {
            assertTrue(answer.get("error").asText().contains(cause), answer::toString);
            return true;
        }
        assertEquals(List.of(), Differences.between(whole, answer));
        return false;
    }
}
