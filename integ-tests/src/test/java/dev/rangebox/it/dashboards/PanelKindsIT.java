package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.CLIENT;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.PATH;
import static dev.rangebox.it.dashboards.Column.PLACE;
import static dev.rangebox.it.dashboards.Column.PRICE;
import static dev.rangebox.it.dashboards.Column.RATIO;
import static dev.rangebox.it.dashboards.Column.STATUS;
import static dev.rangebox.it.dashboards.Column.TAGS;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.it.dashboards.Setup.Trait;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each kind of aggregation gets the same response with a box as without, and the box really answers it. */
class PanelKindsIT {
    private static final int DRAWS = RandomDashboardsIT.REQUESTS / 8;
    private static final String MAX_BUCKETS = "search.max_buckets";

    private static Setup setup(String name) {
        return new Setup(name, HOST, PATH, CLIENT, PLACE, DELAY, TIME).metrics(BYTES, STATUS, PRICE, RATIO);
    }

    @Test
    void onShardsWithDeletions() {
        Client client = SharedNodes.single().client();
        compare(setup("kinds").with(Trait.MISSING).setting("number_of_shards", 2), client, client);
    }

    /** Neither a term with no hit nor a top hit may tell of a hidden document. */
    @Test
    void underDocumentLevelSecurity() {
        JsonNode visible = obj("bool", obj("must_not", obj("terms", obj(HOST.field, List.of("web-2", "web-9")))));
        JsonNode role = obj("names", List.of("dashboards-*"), "privileges", List.of("read"), "query", visible);
        Client user = FileRealm.add(SharedNodes.secured(), Map.of("panel-kinds", role))
                .get("panel-kinds");
        compare(setup("kinds-secured"), SharedNodes.secured().client(), user);
    }

    /** In this mode a document keeps a term as often as it was given. */
    @Test
    void termsThatRepeatInBinaryDocValues() {
        SharedNodes.assumeMode("columnar");
        Client client = SharedNodes.single().client();
        Setup setup = new Setup("kinds-columnar", TAGS, TIME).setting("mode", "columnar");
        try (DashboardTwins twins = new DashboardTwins(client, setup)) {
            JsonNode tags = obj("field", TAGS.field);
            JsonNode pages = obj("sources", List.of(obj("tag", obj("terms", tags))));
            Dice dice = new Dice(setup.name);
            for (JsonNode panel : List.of(obj("value_count", tags), obj("composite", pages))) {
                twins.compare(client, List.of(search(panel, dice)));
            }
            assertEquals(0, twins.tally.aggregated + twins.tally.refused, twins.tally::toString);
            twins.compare(client, List.of(search(nest(obj("terms", tags), obj("cardinality", tags)), dice)));
            assertEquals(DashboardTwins.WITH_BOX ? 1 : 0, twins.tally.aggregated);
        }
    }

    private static void compare(Setup setup, Client admin, Client user) {
        Dice dice = new Dice(setup.name + " kinds");
        List<String> unanswered = new ArrayList<>();
        List<Search> oneOfEach = new ArrayList<>();
        try (DashboardTwins twins = new DashboardTwins(admin, setup)) {
            twins.write(100, 100);
            kinds(dice, setup, new RandomFilters(dice, setup)).forEach((kind, panel) -> {
                List<Search> searches = Stream.generate(() -> search(panel.get(), dice))
                        .limit(DRAWS)
                        .toList();
                int before = twins.tally.aggregated;
                twins.compare(user, searches);
                System.out.println(setup + " " + kind + ": " + (twins.tally.aggregated - before) + " of " + DRAWS);
                if (DashboardTwins.WITH_BOX && twins.tally.aggregated == before) {
                    unanswered.add(kind);
                }
                oneOfEach.add(Search.of(searches.getFirst().body()));
            });
            try {
                admin.put("/_cluster/settings", obj("persistent", obj(MAX_BUCKETS, 3)));
                twins.compare(user, oneOfEach);
            } finally {
                admin.put("/_cluster/settings", obj("persistent", obj(MAX_BUCKETS, null)));
            }
        }
        assertEquals(List.of(), unanswered, "-Dtests.seed=" + Dice.SEED);
        Host.await(
                "the request breaker to empty",
                Duration.ofMinutes(1),
                () -> admin.get("/_nodes/stats/breaker")
                                .findValue("request")
                                .path("estimated_size_in_bytes")
                                .asLong()
                        == 0);
    }

    private static Map<String, Supplier<JsonNode>> kinds(Dice dice, Setup setup, RandomFilters filters) {
        RandomMetrics metrics = new RandomMetrics(dice, setup, filters);
        Map<String, List<Column>> columns = new LinkedHashMap<>();
        columns.put("cardinality", List.of(PATH, CLIENT, BYTES, RATIO));
        columns.put("extended_stats", List.of(DELAY, BYTES, RATIO));
        columns.put("weighted_avg", List.of(DELAY, BYTES, RATIO));
        columns.put("percentiles", List.of(BYTES, STATUS, TIME));
        columns.put("percentile_ranks", List.of(BYTES, STATUS));
        columns.put("geo_centroid", List.of(PLACE));
        columns.put("geo_bounds", List.of(PLACE));
        columns.put("top_hits", List.of(TIME, TIME, BYTES, RATIO));
        Map<String, Supplier<JsonNode>> kinds = new LinkedHashMap<>();
        columns.forEach((type, among) -> kinds.put(type, () -> inBuckets(metrics.of(type, dice.among(among)), dice)));
        Supplier<JsonNode> sum = () -> obj("sum", obj("field", BYTES.field));
        kinds.put("missing", () -> nest(obj("missing", obj("field", dice.among(setup.columns()).field)), sum.get()));
        kinds.put(
                "composite",
                () -> nest(obj("composite", new RandomComposites(dice, setup, filters).page()), sum.get()));
        kinds.put("terms of no hit", () -> {
            ObjectNode options = obj("field", dice.among(List.of(HOST, PATH, DELAY)).field, "min_doc_count", 0);
            dice.maybe(2, options, "order", obj("_key", "desc"), obj("_count", "asc"), obj("inner", "asc"));
            return inBuckets(nest(obj("terms", options), sum.get()), dice);
        });
        kinds.put(
                "histogram of a metric",
                () -> inBuckets(obj("histogram", obj("field", STATUS.field, "interval", 100)), dice));
        kinds.put("unmapped", () -> {
            JsonNode unmapped = obj(dice.any("terms", "avg", "missing", "geo_bounds"), obj("field", "unmapped"));
            return nest(obj("terms", obj("field", HOST.field)), unmapped);
        });
        return kinds;
    }

    private static JsonNode inBuckets(JsonNode inner, Dice dice) {
        return switch (dice.below(4)) {
            case 0 -> inner;
            case 1 -> nest(obj("date_histogram", obj("field", TIME.field, "fixed_interval", "30d")), inner);
            default -> nest(obj("terms", obj("field", HOST.field, "size", 3, "shard_size", 4)), inner);
        };
    }

    private static JsonNode nest(ObjectNode outer, JsonNode inner) {
        return outer.set("aggs", obj("inner", inner));
    }

    private static Search search(JsonNode panel, Dice dice) {
        JsonNode times = obj("gte", Column.time(dice, dice.fraction() / 4), "_name", "recent");
        ObjectNode body = obj("size", 0, "query", obj("range", obj(TIME.field, times)), "aggs", obj("panel", panel));
        return new Search(body, body, dice.oneIn(4));
    }
}
