package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.LEVEL;
import static dev.rangebox.it.dashboards.Column.PRICE;
import static dev.rangebox.it.dashboards.Column.TAGS;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.it.dashboards.Setup.Trait;
import dev.rangebox.nodes.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever clause a search has, and wherever it stands, the box answers its aggregation, and answers the same. */
class AnyQueryIT {
    private static final JsonNode SPAN = obj("range", obj(TIME.field, obj("gte", Column.START + 200 * Column.HOUR)));
    private static final JsonNode BY_HOST = obj(
            "hosts",
            obj("terms", obj("field", HOST.field), "aggs", obj("bytes", obj("sum", obj("field", BYTES.field)))));

    private final Client client = SharedNodes.single().client();

    private enum Position {
        REQUIRED,
        PROHIBITED,
        BESIDE_A_DIMENSION,
        IN_FILTER,
        IN_FILTERS;

        ObjectNode search(JsonNode clause) {
            JsonNode either = obj("bool", obj("should", List.of(clause, obj("term", obj(LEVEL.field, "warn")))));
            JsonNode not = obj("bool", obj("must_not", clause));
            return switch (this) {
                case REQUIRED -> panel(obj("filter", SPAN, "must", clause), BY_HOST);
                case PROHIBITED -> panel(obj("filter", SPAN, "must_not", clause), BY_HOST);
                case BESIDE_A_DIMENSION -> panel(obj("filter", List.of(SPAN, either)), BY_HOST);
                case IN_FILTER -> panel(obj("filter", SPAN), obj("some", obj("filter", clause, "aggs", BY_HOST)));
                case IN_FILTERS -> {
                    JsonNode filters = obj("filters", List.of(not, either), "other_bucket", true);
                    yield panel(obj("filter", SPAN), obj("each", obj("filters", filters, "aggs", BY_HOST)));
                }
            };
        }

        boolean isInAggregation() {
            return this == IN_FILTER || this == IN_FILTERS;
        }

        private static ObjectNode panel(JsonNode bool, JsonNode aggregations) {
            return obj("size", 0, "track_total_hits", true, "query", obj("bool", bool), "aggs", aggregations);
        }
    }

    static Stream<Setup> setups() {
        Setup flat = new Setup("any-query", HOST, LEVEL, TAGS, TIME)
                .metrics(BYTES, PRICE)
                .with(Trait.MISSING);
        Setup nested = new Setup("any-query-nested", HOST, LEVEL, TIME)
                .metrics(BYTES, PRICE)
                .with(Trait.NESTED, Trait.SHUFFLED);
        return Stream.of(flat, nested, nested.automatic());
    }

    @ParameterizedTest
    @MethodSource("setups")
    void theBoxAnswers(Setup setup) {
        Dice dice = new Dice(setup.name + " clauses");
        List<String> faults = new ArrayList<>();
        int leftAsDearer = 0;
        try (DashboardTwins twins = new DashboardTwins(client, setup)) {
            twins.write(100, 200);
            for (AnyClause kind : AnyClause.values()) {
                for (Position position : Position.values()) {
                    ObjectNode body = position.search(kind.draw(dice, setup));
                    if (twins.auto != null) {
                        twins.auto.build(body);
                    }
                    long before = twins.aggregatedQueries();
                    twins.compare(client, List.of(Search.of(body)));
                    JsonNode told = client.post("/" + twins.boxed + "/_range_box/explain", body)
                            .at("/indices/" + twins.boxed);
                    boolean answered = twins.aggregatedQueries() > before;
                    // A query that Lucene sees through needs no box.
                    boolean empty = told.at("/query/reason").asText().contains("matches no document");
                    boolean dearer =
                            position.isInAggregation() && told.toString().contains("is quicker the ordinary way");
                    leftAsDearer += dearer ? 1 : 0;
                    if (!empty
                            && (answered == dearer
                                    || (kind.fromCodes && told.toString().contains("Lucene finds")))) {
                        faults.add(kind + " " + position + ": " + body + "\nwas told " + told);
                    }
                }
            }
        }
        assertEquals("", String.join("\n\n", faults), "-Dtests.seed=" + Dice.SEED);
        // A filter that few documents match leaves Elasticsearch little to do.
        assertTrue(leftAsDearer <= AnyClause.values().length / 2, leftAsDearer + " filters were not answered");
    }
}
