package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.assertFails;
import static dev.rangebox.it.AggregationFixture.awaitEmptyBreaker;
import static dev.rangebox.it.AggregationFixture.cancelWhenIn;
import static dev.rangebox.it.AggregationFixture.json;
import static dev.rangebox.it.AggregationFixture.load;
import static dev.rangebox.it.AggregationFixture.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Response;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Searches with hundreds of boxes: they count against the circuit breaker, and stop when they are told to. */
class QueryLimitsIT {
    private static final String INDEX = "query-limits";
    private static final int COUNT = 100_000;
    private static final int CLAUSES = 200;
    private static final String BREAKER = "indices.breaker.request.limit";

    private static Client client;

    @BeforeAll
    static void index() {
        client = SharedNodes.single().client();
        String mapping = "'x':{'type':'long'},'y':{'type':'long'},'z':{'type':'long'},"
                + "'box':{'type':'range_box','dimensions':['x','y','z']}";
        load(client, INDEX, 1, mapping, COUNT, i -> "{'x':" + i + ",'y':" + i * 7919L % COUNT + ",'z':" + i % 97 + "}");
        client.post("/" + INDEX + "/_forcemerge?max_num_segments=1");
        client.post("/" + INDEX + "/_refresh");
    }

    @AfterAll
    static void delete() {
        client.delete("/" + INDEX);
    }

    @AfterEach
    void theBreakerIsEmptyAgain() {
        awaitEmptyBreaker(client);
    }

    private static String box(int i, String top) {
        return "{'range_box':{'field':'box','ranges':{'x':{'gte':" + (i + 1) + "},'y':{'lt':5000}}" + top + "}}";
    }

    private static String plain(int i) {
        return "{'bool':{'filter':[{'range':{'x':{'gte':" + (i + 1) + "}}},{'range':{'y':{'lt':5000}}}]}}";
    }

    /** Every fourth also reads the source of each document, so that the search takes seconds on any machine. */
    private static String slowTop(int i) {
        String source = i % 4 == 3 ? ",'z':{'gt':0}" : "";
        return "{'range_box':{'field':'box','ranges':{'x':{'gte':" + (i + 1) + "}" + source
                + "},'top':{'by':'y','size':10000}}}";
    }

    private static Response slow(String options) {
        return any("'runtime_mappings':{'z':{'type':'long'}}," + options, CLAUSES, QueryLimitsIT::slowTop);
    }

    private static Response any(String options, int clauses, IntFunction<String> clause) {
        String should = IntStream.range(0, clauses).mapToObj(clause).collect(Collectors.joining(","));
        return client.send(
                "POST",
                "/" + INDEX + "/_search?request_cache=false",
                json("{" + options + "'size':1,'track_total_hits':true,'query':{'bool':{'should':[" + should + "]}}}"));
    }

    @Test
    void theHitsOfWrittenAndRewrittenBoxesCountAgainstTheBreaker() {
        assertRefusedOnlyWithLittleMemory("range_box hits", i -> box(i, ""));
        assertRefusedOnlyWithLittleMemory("range_box hits", QueryLimitsIT::plain);
    }

    @Test
    void theHitsOfAnExhaustiveSearchCountAgainstTheBreaker() {
        String search =
                json("{'size':1,'track_scores':true,'track_total_hits':true,'sort':'_doc','query':" + box(0, "") + "}");
        with(
                client,
                BREAKER,
                "6kb",
                () -> assertFails(429, "range_box hits", client.send("POST", "/" + INDEX + "/_search", search)));
    }

    @Test
    void theDocumentsThatTopChoosesCountAgainstTheBreaker() {
        assertRefusedOnlyWithLittleMemory("circuit_breaking", i -> box(i, ",'top':{'by':'z','size':5000}"));
        with(client, BREAKER, "1mb", () -> {
            Response few = any("", CLAUSES, i -> box(i, ",'top':{'by':'z','size':1}"));
            assertTrue(few.ok(), few.body());
        });
    }

    private static void assertRefusedOnlyWithLittleMemory(String cause, IntFunction<String> clause) {
        long expected = client.count(INDEX, json(plain(0)));
        with(client, BREAKER, "1mb", () -> {
            assertFails(429, cause, any("", CLAUSES, clause));
            assertEquals(
                    expected, any("", 2, clause).json().at("/hits/total/value").asLong());
        });
        assertEquals(
                expected,
                any("", CLAUSES, clause).json().at("/hits/total/value").asLong());
    }

    @Test
    void aTimeoutEndsTheChoosing() {
        Response response = slow("'timeout':'100ms',");
        assertTrue(response.json().path("timed_out").asBoolean(), response.body());
        assertEquals(0, response.json().at("/hits/hits").size());
    }

    @Test
    void cancellingEndsTheChoosing() throws Exception {
        assertFails(400, "cancelled", cancelWhenIn(client, "BestInBox", () -> slow("")));
    }
}
