package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.ALL;
import static dev.rangebox.it.AggregationFixture.aggregate;
import static dev.rangebox.it.AggregationFixture.assertFails;
import static dev.rangebox.it.AggregationFixture.json;
import static dev.rangebox.it.AggregationFixture.load;
import static dev.rangebox.it.AggregationFixture.send;
import static dev.rangebox.it.AggregationFixture.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The aggregations over three nodes. */
class ClusterAggregationIT {
    private static final int COUNT = 2000;

    /** Far beyond what a double holds exactly. */
    private static final long OFFSET = 1L << 60;

    private static final Random RANDOM = new Random(6);
    private static final long[] X = RANDOM.longs(COUNT, OFFSET, OFFSET + 300).toArray();
    private static final long[] Y =
            Arrays.stream(X).map(x -> x + RANDOM.nextInt(40)).toArray();

    private static Client client;

    @BeforeAll
    static void index() {
        client = SharedNodes.cluster().client();
        IntFunction<String> document = i -> "{'x':" + X[i] + ",'y':" + Y[i] + ",'group':" + i % 5 + "}";
        load(client, "aggs-many", 9, COUNT, document);
        load(client, "aggs-one", 1, COUNT, document);
    }

    @AfterAll
    static void delete() {
        for (String index : List.of("many", "one", "lists", "other", "series", "logs")) {
            client.delete("/aggs-" + index + "?ignore_unavailable=true");
        }
    }

    private static long distance(int a, int b) {
        return Math.max(Math.abs(X[a] - X[b]), Math.abs(Y[a] - Y[b]));
    }

    private static IntStream others(int doc) {
        return IntStream.range(0, COUNT).filter(other -> other != doc);
    }

    @Test
    void skylineAndPairsAgreeWithBruteForce() {
        Set<String> skyline = IntStream.range(0, COUNT)
                .filter(p -> others(p).noneMatch(q -> X[q] <= X[p] && Y[q] >= Y[p] && distance(p, q) > 0))
                .mapToObj(String::valueOf)
                .collect(Collectors.toSet());
        JsonNode found = aggregate(client, "aggs-many", "{'skyline':{'min':['x'],'max':['y'],'size':2000}}");
        assertEquals(skyline, Set.copyOf(found.findValuesAsText("_id")));
        assertEquals(skyline.size(), found.at("/total/value").asInt());

        long dominated = 0;
        long enclosed = 0;
        for (int a = 0; a < COUNT; a++) {
            int p = a;
            dominated += others(p).filter(q -> X[p] <= X[q] && Y[p] <= Y[q]).count();
            enclosed += others(p).filter(q -> X[p] <= X[q] && Y[p] >= Y[q]).count();
        }
        assertEquals(
                dominated,
                aggregate(client, "aggs-many", ALL.get(1)).at("/total/value").asLong());
        assertEquals(
                enclosed,
                aggregate(client, "aggs-many", ALL.get(2)).at("/total/value").asLong());
    }

    @ParameterizedTest
    @CsvSource({"true, left", "true, right", "false, outer", "false, inner"})
    void documentsWithNoPartnerAgreeWithBruteForce(boolean dominance, String side) {
        // Few documents are on the other side, so that some of this one have no partner.
        boolean first = side.equals("left") || side.equals("outer");
        BiPredicate<Integer, Integer> pair = (p, q) -> X[p] <= X[q] && (dominance ? Y[p] <= Y[q] : Y[p] >= Y[q]);
        Set<String> expected = IntStream.range(0, COUNT)
                .filter(doc -> others(doc)
                        .noneMatch(other -> other < 20 && (first ? pair.test(doc, other) : pair.test(other, doc))))
                .mapToObj(String::valueOf)
                .collect(Collectors.toSet());
        assertTrue(!expected.isEmpty() && expected.size() < COUNT, expected.size() + " documents");
        String otherSide = dominance ? (first ? "right" : "left") : (first ? "inner" : "outer");
        String aggregation =
                (dominance ? "{'dominance_pairs':{'fields':['x','y']" : "{'enclosure_pairs':{'min':['x'],'max':['y']")
                        + ",'" + otherSide + "':{'ids':{'values':"
                        + Arrays.toString(IntStream.range(0, 20).toArray())
                        + "}},'unpaired':'" + side + "','size':2000,'max_pairs':1}}";

        JsonNode alone = aggregate(client, "aggs-one", aggregation);
        assertEquals(expected, Set.copyOf(alone.get("documents").findValuesAsText("_id")));
        assertEquals(
                json("{'value':" + expected.size() + ",'relation':'eq'}"),
                alone.get("total").toString());
        for (Node node : SharedNodes.cluster().nodes()) {
            assertEquals(alone, aggregate(node.client(), "aggs-one", aggregation));
            assertEquals(
                    alone.toString().replace("aggs-one", "aggs-many"),
                    aggregate(node.client(), "aggs-many?batched_reduce_size=2", aggregation)
                            .toString());
        }
    }

    @Test
    void distancesAgreeWithBruteForce() {
        long closest = IntStream.range(0, 20)
                .flatMap(p -> IntStream.range(20, 40).map(q -> (int) distance(p, q)))
                .min()
                .orElseThrow();
        String sides = "'left':{'ids':{'values':"
                + Arrays.toString(IntStream.range(0, 20).toArray()) + "}}," + "'right':{'ids':{'values':"
                + Arrays.toString(IntStream.range(20, 40).toArray()) + "}}";
        JsonNode pair = aggregate(client, "aggs-many", "{'closest_pair':{'fields':['x','y']," + sides + "}}");
        assertEquals(closest, pair.get("distance").asLong());
        assertEquals(
                closest,
                distance(pair.at("/left/_id").asInt(), pair.at("/right/_id").asInt()));

        // Prim's algorithm: a reach of -1 marks a document as joined.
        long[] reach =
                IntStream.range(0, COUNT).mapToLong(doc -> distance(0, doc)).toArray();
        long weight = 0;
        for (int joined = 0; joined < COUNT; joined++) {
            int next = IntStream.range(0, COUNT)
                    .filter(doc -> reach[doc] >= 0)
                    .reduce((a, b) -> reach[a] <= reach[b] ? a : b)
                    .orElseThrow();
            weight += reach[next];
            Arrays.setAll(reach, doc -> doc == next ? -1 : Math.min(reach[doc], distance(next, doc)));
        }
        assertEquals(
                weight, aggregate(client, "aggs-many", ALL.get(4)).get("weight").asLong());
    }

    @Test
    void everyLayoutAndCoordinatorGivesTheSameResponse() {
        for (String alone : ALL) {
            for (String aggregation : List.of(alone, "{'terms':{'field':'group'},'aggs':{'in':" + alone + "}}")) {
                String expected =
                        aggregate(client, "aggs-one", aggregation).toString().replace("aggs-one", "aggs-many");
                for (Node node : SharedNodes.cluster().nodes()) {
                    String target = "aggs-many?batched_reduce_size=" + (2 + RANDOM.nextInt(3));
                    assertEquals(
                            expected,
                            aggregate(node.client(), target, aggregation).toString());
                }
            }
        }
    }

    @Test
    void refusalsFromAnyNodeAreHttp400() {
        load(client, "aggs-lists", 6, 50, i -> i == 17 ? "{'x':1,'y':[1,2]}" : "{'x':1,'y':1}");
        for (Node node : SharedNodes.cluster().nodes()) {
            ALL.forEach(aggregation -> assertFails(400, "field [y]", send(node.client(), "aggs-lists", aggregation)));
        }
        String limit = "range_box.max_gathered_docs";
        with(client, limit, COUNT - 1, () -> {
            for (Node node : SharedNodes.cluster().nodes()) {
                assertFails(400, limit, send(node.client(), "aggs-many?batched_reduce_size=2", ALL.get(4)));
            }
        });
    }

    @Test
    void cachedShardResultsServeWiderSearches() {
        load(client, "aggs-other", 1, 1, i -> "{'x':0.5,'y':1.0}");
        String skyline = "{'skyline':{'min':['x'],'max':['y'],'size':3}}";
        JsonNode first = aggregate(client, "aggs-one", skyline);
        long hits = cacheHits();
        assertEquals(first, aggregate(client, "aggs-one", skyline));
        JsonNode wider = aggregate(client, "aggs-one,aggs-other", skyline);
        assertEquals(hits + 2, cacheHits());
        assertEquals(
                first.at("/total/value").asInt() + 1, wider.at("/total/value").asInt());
        assertEquals("aggs-other", wider.at("/points/0/_index").asText());
        assertEquals(first.at("/points/0"), wider.at("/points/1"));
    }

    private static long cacheHits() {
        return client.get("/aggs-one/_stats/request_cache")
                .at("/_all/total/request_cache/hit_count")
                .asLong();
    }

    @Test
    void idsAreFoundInTimeSeriesAndLogs() {
        client.put(
                "/aggs-series",
                json("{'settings':{'mode':'time_series','routing_path':['host'],'number_of_shards':2},'mappings':"
                        + "{'properties':{'host':{'type':'keyword','time_series_dimension':true}}}}"));
        client.put("/aggs-logs", json("{'settings':{'mode':'logsdb'}}"));
        for (String index : List.of("aggs-series", "aggs-logs")) {
            String worse = "{'create':{}}\n{'@timestamp':'2024-01-01','host':'a','x':2,'y':1}\n";
            client.bulk(index, json(worse + "{'create':{}}\n{'@timestamp':'2024-01-02','host':'b','x':1,'y':2}\n"));
            client.post("/" + index + "/_refresh");
            List<String> ids = client.search(index, json("{'sort':'x'}")).findValuesAsText("_id");
            assertEquals(
                    ids.subList(0, 1), aggregate(client, index, ALL.getFirst()).findValuesAsText("_id"));
            assertEquals(ids, aggregate(client, index, ALL.get(3)).findValuesAsText("_id"));
        }
    }

    @Test
    void runtimeFieldsProfilesAndTypedKeys() {
        JsonNode response = client.post(
                "/aggs-many/_search?typed_keys=true",
                json("{'size':0,'profile':true,'runtime_mappings':{'group':{'type':'double'}},"
                        + "'aggs':{'it':{'skyline':{'max':['group'],'size':1}}}}"));
        JsonNode skyline = response.requiredAt("/aggregations/skyline#it");
        assertEquals(COUNT / 5, skyline.at("/total/value").asInt());
        assertTrue(skyline.at("/points/0/values/group").isDouble());
    }
}
