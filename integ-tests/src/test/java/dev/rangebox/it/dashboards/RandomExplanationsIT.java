package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.LEVEL;
import static dev.rangebox.it.dashboards.Column.PLACE;
import static dev.rangebox.it.dashboards.Column.PRICE;
import static dev.rangebox.it.dashboards.Column.STATUS;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.it.dashboards.Setup.Trait;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On random searches, an explanation agrees with what the search then does, and a suggested box answers. */
class RandomExplanationsIT {
    private static final int REQUESTS = Integer.getInteger("tests.explain.requests", 40);
    private static final int SUGGESTIONS = REQUESTS / 8;

    private final Client client = SharedNodes.single().client();
    private final List<String> failures = new ArrayList<>();

    static Stream<Setup> setups() {
        return Stream.of(
                new Setup("explained-keywords", HOST, LEVEL, STATUS, TIME)
                        .metrics(BYTES, PRICE)
                        .with(Trait.OLDER, Trait.MISSING),
                new Setup("explained-numbers", DELAY, PLACE, TIME).setting("number_of_shards", 2));
    }

    static Stream<Setup> mappedAndAutomatic() {
        return Stream.concat(setups(), setups().limit(1).map(Setup::automatic));
    }

    @ParameterizedTest
    @MethodSource("mappedAndAutomatic")
    void agreesWithTheSearch(Setup setup) {
        try (DashboardTwins twins = new DashboardTwins(client, setup)) {
            twins.write(50, 50);
            int boxed = 0;
            for (Search drawn : new RandomSearches(setup).draw(REQUESTS)) {
                Search search = setup.automatic ? Search.of(drawn.plain()) : drawn;
                JsonNode explanation = compare(twins, search.body());
                boxed += explanation != null && hasBox(explanation) ? 1 : 0;
                // An aggregation alone shows in the statistics whether it was answered.
                search.body().path("aggs").forEachEntry((name, aggregation) -> {
                    if (search.body().get("aggs").size() > 1) {
                        compare(
                                twins,
                                search.with("aggs", obj(name, aggregation)).body());
                    }
                });
            }
            assertEquals("", String.join("\n\n", failures), "-Dtests.seed=" + Dice.SEED);
            assertTrue(boxed > REQUESTS / 4 && boxed < REQUESTS, boxed + " searches had a box");
        }
    }

    @ParameterizedTest
    @MethodSource("setups")
    void aSuggestedBoxAnswers(Setup setup) {
        String plain = setup.name + "-plain";
        String advised = setup.name + "-advised";
        load(plain, setup, obj());
        int followed = 0;
        for (Search search : new RandomSearches(setup).draw(REQUESTS)) {
            Response response = client.send("POST", "/" + plain + "/_range_box/explain", search.plain());
            JsonNode before = response.json().path("indices").path(plain);
            assertFalse(hasBox(before), before::toString);
            if (followed < SUGGESTIONS
                    && before.has("suggested_mapping")
                    && client.count(
                                    plain,
                                    search.plain().has("query") ? search.plain().get("query") : "{\"match_all\":{}}")
                            > 100) {
                followed++;
                load(advised, setup, (ObjectNode) before.at("/suggested_mapping/properties"));
                JsonNode after = compare(advised, search.plain());
                if (after != null && !hasBox(after)) {
                    failures.add(search.plain() + "\nwas told " + before + "\nand then " + after);
                }
                client.delete("/" + advised);
            }
        }
        client.delete("/" + plain);
        assertEquals("", String.join("\n\n", failures), "-Dtests.seed=" + Dice.SEED);
        assertTrue(followed > 0);
    }

    private void load(String index, Setup setup, ObjectNode box) {
        JsonNode mappings = obj("properties", setup.properties().setAll(box));
        client.put("/" + index, obj("settings", setup.settings, "mappings", mappings));
        Dice dice = new Dice(setup.name + " documents");
        StringBuilder lines = new StringBuilder();
        for (int id = 0, documents = 1500; id < documents; id++) {
            lines.append(obj("index", obj("_id", id))).append('\n');
            lines.append(setup.document(dice, (double) id / documents)).append('\n');
        }
        client.bulk(index, lines);
        client.post("/" + index + "/_refresh");
    }

    /** An automatic box is built first, unless the search is one that is refused. */
    private JsonNode compare(DashboardTwins twins, JsonNode body) {
        if (twins.auto != null) {
            client.send("POST", "/" + twins.boxed + "/_range_box/build", body);
        }
        return compare(twins.boxed, body);
    }

    /** Explains a search and runs it. Returns the explanation, or null if the search is refused. */
    private JsonNode compare(String index, JsonNode body) {
        List<Long> before = counts(index);
        Response explained = client.send("POST", "/" + index + "/_range_box/explain", body);
        assertEquals(before, counts(index));
        Response searched = client.send("POST", "/" + index + "/_search?request_cache=false", body);
        if (!searched.ok()) {
            return null;
        }
        assertTrue(explained.ok(), () -> body + "\n" + explained);
        JsonNode explanation = explained.json().get("indices").get(index);
        List<Long> after = counts(index);
        if (explanation.has("suggested_mapping") && explanation.toString().contains("would not help")) {
            failures.add(body + "\nwas told both ways: " + explanation);
        }
        boolean aggregated = after.get(0) > before.get(0);
        boolean rewritten = after.get(1) > before.get(1);
        boolean explicit = after.get(2) > before.get(2);
        boolean hits = hasBox(explanation.get("query")) || hasBox(explanation.path("sort"));
        // Shards without hits are skipped or left unmentioned.
        boolean empty = explanation.at("/query/reason").asText().contains("matches no document");
        if (!empty
                && (aggregated != hasBox(explanation.path("aggregations"))
                        || (rewritten && !hits)
                        || (hits && !rewritten && !aggregated && !explicit))) {
            failures.add(body + "\nwas told " + explanation + "\nbut the counts went from " + before + " to " + after);
        }
        return explanation;
    }

    private static boolean hasBox(JsonNode explanation) {
        return explanation.findValues("box").stream().anyMatch(JsonNode::isTextual);
    }

    private List<Long> counts(String index) {
        JsonNode stats = client.get("/" + index + "/_range_box/stats");
        return Stream.of("aggregated_queries", "rewritten_queries", "explicit_queries")
                .map(count -> stats.findValues(count).stream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .toList();
    }
}
