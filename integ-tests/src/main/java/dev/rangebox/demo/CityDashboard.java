package dev.rangebox.demo;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Three panels over the cities, in Elasticsearch's own aggregations, and their time with the box and without. */
final class CityDashboard {
    static final String REQUEST = """
            { "size": 0,
              "query": { "bool": {
                "filter":   { "range": { "population": { "gte": 1000 } } },
                "must_not": { "term":  { "country": "US" } } } },
              "aggs": {
                "countries": { "terms": { "field": "country", "size": 5, "order": { "people": "desc" } },
                               "aggs": { "people": { "sum": { "field": "population" } } } },
                "sizes":     { "range": { "field": "population", "ranges": [
                                 { "key": "under 10,000", "to": 10000 },
                                 { "key": "under a million", "from": 10000, "to": 1000000 },
                                 { "key": "a million or more", "from": 1000000 } ] } },
                "spread":    { "cardinality": { "field": "country" } } } }""";

    private static final int WARM_TURNS = 3;
    private static final int TIMED_TURNS = 2;
    private static final int REQUESTS_A_TURN = 15;

    private final Client client;
    private final PrintStream out;

    CityDashboard(Client client, PrintStream out) {
        this.client = client;
        this.out = out;
    }

    /** Fails if any response differs from the first. */
    void show() {
        JsonNode panels = search();
        print(panels);
        List<Long> without = new ArrayList<>();
        List<Long> with = new ArrayList<>();
        long before = aggregatedQueries();
        for (int turn = 0; turn < WARM_TURNS + TIMED_TURNS; turn++) {
            if (turn == WARM_TURNS) {
                without.clear();
                with.clear();
            }
            time(false, panels, without);
            time(true, panels, with);
        }
        client.put("/cities/_settings", obj("index.range_box.rewrite", null));
        out.printf(
                Locale.ROOT,
                "%nThe same response in %.1f ms without the box, and in %.1f ms with it.%n"
                        + "These are medians over HTTP on a node that has only just started, with no request cache.%n"
                        + "aggregated_queries rose by %d for the %d searches that could use the box.%n",
                medianMillis(without),
                medianMillis(with),
                aggregatedQueries() - before,
                (WARM_TURNS + TIMED_TURNS) * REQUESTS_A_TURN);
    }

    private JsonNode search() {
        return client.search("cities", REQUEST).required("aggregations");
    }

    private void time(boolean withBox, JsonNode expected, List<Long> nanos) {
        client.put("/cities/_settings", obj("index.range_box.rewrite", withBox));
        for (int i = 0; i < REQUESTS_A_TURN; i++) {
            long start = System.nanoTime();
            JsonNode panels = search();
            nanos.add(System.nanoTime() - start);
            if (!panels.equals(expected)) {
                throw new IllegalStateException("the dashboard was " + expected + ", and then " + panels);
            }
        }
    }

    private void print(JsonNode panels) {
        out.printf("  %-18s %8s %12s%n", "country", "cities", "people");
        for (JsonNode country : panels.requiredAt("/countries/buckets")) {
            out.printf(
                    Locale.ROOT,
                    "%s %,12d%n",
                    row(country),
                    country.at("/people/value").asLong());
        }
        out.printf("%n  %-18s %8s%n", "population", "cities");
        panels.requiredAt("/sizes/buckets").forEach(size -> out.println(row(size)));
        out.printf(
                Locale.ROOT, "%n  in %d countries%n", panels.at("/spread/value").asLong());
    }

    private static String row(JsonNode bucket) {
        return String.format(
                Locale.ROOT,
                "  %-18s %,8d",
                bucket.path("key").asText(),
                bucket.path("doc_count").asLong());
    }

    private long aggregatedQueries() {
        return client.get("/cities/_range_box/stats").findValues("aggregated_queries").stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    private static double medianMillis(List<Long> nanos) {
        Collections.sort(nanos);
        return nanos.get(nanos.size() / 2) / 1e6;
    }
}
