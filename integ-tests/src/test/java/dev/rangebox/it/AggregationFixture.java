package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Response;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** What the tests of the aggregations and of the limits on searches share. JSON is written with single quotes. */
final class AggregationFixture {
    /** Each aggregation over the fields {@code x} and {@code y}. */
    static final List<String> ALL = List.of(
            "{'skyline':{'min':['x'],'max':['y']}}",
            "{'dominance_pairs':{'fields':['x','y']}}",
            "{'enclosure_pairs':{'min':['x'],'max':['y']}}",
            "{'closest_pair':{'fields':['x','y']}}",
            "{'spanning_tree':{'fields':['x','y']}}");

    private static final int BULK = 20_000;

    private AggregationFixture() {}

    static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    /** Makes an index of {@code count} documents, whose ids are their numbers. */
    static void load(Client client, String index, int shards, int count, IntFunction<String> document) {
        load(client, index, shards, "", count, document);
    }

    /** The same, with some fields mapped in advance. */
    static void load(Client client, String index, int shards, String fields, int count, IntFunction<String> document) {
        String settings = "'settings':{'number_of_shards':" + shards + ",'number_of_replicas':0}";
        client.put("/" + index, json("{" + settings + ",'mappings':{'properties':{" + fields + "}}}"));
        StringBuilder lines = new StringBuilder();
        for (int id = 0; id < count; id++) {
            lines.append(json("{'index':{'_id':'" + id + "'}}\n" + document.apply(id) + "\n"));
            if ((id + 1) % BULK == 0 || id + 1 == count) {
                client.bulk(index, lines);
                lines.setLength(0);
            }
        }
        client.post("/" + index + "/_refresh");
    }

    /** Runs one aggregation, named {@code it}. The target is indices, perhaps followed by a query string. */
    static Response send(Client client, String target, String aggregation) {
        String path = "/" + (target.contains("?") ? target.replace("?", "/_search?") : target + "/_search");
        return client.send("POST", path, json("{'size':0,'aggs':{'it':" + aggregation + "}}"));
    }

    static JsonNode aggregate(Client client, String target, String aggregation) {
        Response response = send(client, target, aggregation);
        assertEquals(200, response.status(), response.body());
        JsonNode answer = response.json();
        assertEquals(0, answer.at("/_shards/failed").asInt(), response.body());
        return answer.requiredAt("/aggregations/it");
    }

    static void assertFails(int status, String cause, Response response) {
        assertEquals(status, response.status(), response.body());
        assertTrue(response.body().contains(cause), response.body());
    }

    static void awaitEmptyBreaker(Client client) {
        Host.await(
                "the request breaker to empty",
                Duration.ofSeconds(30),
                () -> client.get("/_nodes/stats/breaker")
                                .findValue("request")
                                .get("estimated_size_in_bytes")
                                .asLong()
                        == 0);
    }

    /** Starts a search, cancels it once a thread of the node is seen in the named code, and gives its response. */
    static Response cancelWhenIn(Client client, String code, Supplier<Response> request) throws Exception {
        CompletableFuture<Response> search = CompletableFuture.supplyAsync(request);
        Host.await(
                "the search to reach " + code,
                Duration.ofMinutes(1),
                () -> search.isDone()
                        || client.send("GET", "/_nodes/hot_threads?interval=20ms&snapshots=2&threads=9", null)
                                .body()
                                .contains(code));
        client.post("/_tasks/_cancel?actions=indices:data/read/search");
        return search.get(1, TimeUnit.MINUTES);
    }

    /** Runs the body with a cluster setting changed. */
    static void with(Client client, String setting, Object value, Runnable body) {
        client.put("/_cluster/settings", json("{'persistent':{'" + setting + "':'" + value + "'}}"));
        try {
            body.run();
        } finally {
            client.put("/_cluster/settings", json("{'persistent':{'" + setting + "':null}}"));
        }
    }
}
