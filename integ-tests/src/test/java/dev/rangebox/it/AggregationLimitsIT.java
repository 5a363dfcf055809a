package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.ALL;
import static dev.rangebox.it.AggregationFixture.aggregate;
import static dev.rangebox.it.AggregationFixture.assertFails;
import static dev.rangebox.it.AggregationFixture.awaitEmptyBreaker;
import static dev.rangebox.it.AggregationFixture.cancelWhenIn;
import static dev.rangebox.it.AggregationFixture.load;
import static dev.rangebox.it.AggregationFixture.send;
import static dev.rangebox.it.AggregationFixture.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Response;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Requests that ask too much of a node with a 512 MB heap. It stays up, and gets its memory back. */
class AggregationLimitsIT {
    private static final int COUNT = 50_000;

    /** With one shard the work is done there, and with more on the coordinating node. */
    private static final List<String> TARGETS = List.of("aggs-limits", "aggs-limits,aggs-limits-extra");

    /** Counts 2.5 billion pairs. */
    private static final String ENDLESS = "{'dominance_pairs':{'fields':['same'],'max_pairs':1000000000000}}";

    private static Client client;

    @BeforeAll
    static void index() {
        client = SharedNodes.single().client();
        load(client, "aggs-limits", 1, COUNT, i -> "{'x':" + i + ",'y':" + i + ",'same':0}");
        load(client, "aggs-limits-extra", 1, 1, i -> "{'x':-1,'y':-1,'same':0}");
    }

    @AfterAll
    static void delete() {
        client.delete("/aggs-limits,aggs-limits-extra,aggs-limits-large?ignore_unavailable=true");
    }

    @AfterEach
    void theBreakerIsEmptyAgain() {
        awaitEmptyBreaker(client);
    }

    @Test
    void theBreakerRefusesWhatDoesNotFit() {
        with(client, "indices.breaker.request.limit", "1mb", () -> {
            for (String aggregation : ALL) {
                assertFails(429, "<agg [it]>", send(client, "aggs-limits?request_cache=false", aggregation));
            }
            // A small skyline needs no room for the documents that it beats.
            JsonNode best = aggregate(client, "aggs-limits", "{'skyline':{'min':['x','y']}}");
            assertEquals(List.of("0"), best.findValuesAsText("_id"));
        });
    }

    @Test
    void longListsInManyBucketsAreRefused() {
        String pairs = "{'dominance_pairs':{'fields':['same'],'size':65536}}";
        String many = "{'histogram':{'field':'x','interval':250},'aggs':{'in':" + pairs + "}}";
        assertFails(400, "lists too much", send(client, "aggs-limits", many));
        assertEquals(
                65_536, aggregate(client, "aggs-limits", pairs).get("pairs").size());
    }

    @Test
    void aTimeoutEndsTheWork() {
        for (String target : TARGETS) {
            Response response = send(client, target + "?timeout=500ms", ENDLESS);
            if (response.ok()) {
                assertTrue(response.json().get("timed_out").asBoolean(), response.body());
                assertEquals(
                        "gte",
                        response.json()
                                .findValue("aggregations")
                                .findValue("relation")
                                .asText());
            } else {
                assertFails(429, "did not finish within the search's [timeout]", response);
            }
        }
    }

    @Test
    void cancellingEndsTheWork() throws Exception {
        for (String target : TARGETS) {
            assertFails(400, "cancelled", cancelWhenIn(client, "dominancePairs", () -> send(client, target, ENDLESS)));
        }
    }

    @Test
    @Slow
    void theDefaultLimitFitsTheHeap() {
        String index = "aggs-limits-large";
        int limit = 1_000_000;
        load(client, index, 3, limit + 1, i -> "{'x':" + i + ",'y':" + (i + i * 7919L % 13) + "}");
        for (String aggregation : ALL.subList(1, ALL.size())) {
            assertFails(400, "range_box.max_gathered_docs", send(client, index, aggregation));
        }
        JsonNode skyline = aggregate(client, index, "{'skyline':{'min':['x']}}");
        assertEquals(List.of("0"), skyline.findValuesAsText("_id"));
        client.delete("/" + index + "/_doc/0?refresh=true");
        for (String aggregation : ALL) {
            assertEquals(
                    index,
                    aggregate(client, index, aggregation).findValue("_index").asText());
        }
    }
}
