package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.PLACE;
import static dev.rangebox.it.dashboards.Column.TAGS;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.it.dashboards.DashboardTwins.DOCUMENTS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Node;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Dashboards, explanations and statistics whose shards lie on three nodes. */
class ClusterDashboardsIT {
    private static final int REQUESTS = 12;

    private final List<Node> nodes = SharedNodes.cluster().nodes();

    static Stream<Setup> setups() {
        return new Setup("cluster", TIME, HOST, TAGS, DELAY, PLACE)
                .metrics(BYTES)
                .setting("number_of_shards", 3)
                .setting("routing.allocation.total_shards_per_node", 1)
                .bothWays();
    }

    @ParameterizedTest
    @MethodSource("setups")
    void everyNodeGivesTheSameAnswers(Setup setup) {
        RandomSearches searches = new RandomSearches(setup);
        try (DashboardTwins twins = new DashboardTwins(nodes.getFirst().client(), setup)) {
            twins.write(DOCUMENTS / 10, DOCUMENTS / 20);
            nodes.forEach(node -> twins.compare(node.client(), searches.draw(REQUESTS)));
            assertTrue(twins.tally.aggregated > 0, twins.tally::toString);

            JsonNode counted = agreed(client ->
                    client.get("/" + twins.boxed + "/_range_box/stats").findValue("aggregated_queries"));
            assertTrue(counted.asInt() > twins.tally.aggregated, counted::toString);

            JsonNode panel = Json.parse("""
                    {"size": 0, "aggs": {"hosts": {"terms": {"field": "%s"},
                                         "aggs": {"sum": {"sum": {"field": "%s"}}}}}}""".formatted(HOST.field, BYTES.field));
            JsonNode indices =
                    agreed(client -> client.post("/" + twins.boxed + "," + twins.plain + "/_range_box/explain", panel)
                            .required("indices"));
            assertEquals(
                    setup.automatic ? "_auto" : "box",
                    indices.required(twins.boxed).at("/aggregations/hosts/box").asText());
            assertEquals(
                    Json.of(List.of(BYTES.field)),
                    indices.required(twins.plain).required("suggested_mapping").findValue("metrics"));
        }
    }

    private JsonNode agreed(Function<Client, JsonNode> request) {
        List<JsonNode> answers =
                nodes.stream().map(Node::client).map(request).distinct().toList();
        assertEquals(1, answers.size(), answers::toString);
        return answers.getFirst();
    }
}
