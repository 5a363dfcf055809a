package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.LEVEL;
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
import dev.rangebox.nodes.FileRealm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Under document- and field-level security, a dashboard shows through a box just what it shows without one. */
class DashboardSecurityIT {
    /** The role that may not see a field. */
    private static final Map<Column, String> HIDING = Map.of(HOST, "panels-no-host", TIME, "panels-no-time");

    private static Map<String, Client> users;

    @BeforeAll
    static void addUsers() {
        Map<String, JsonNode> roles = Map.of(
                "panels-few-hosts", reader("query", obj("terms", obj(HOST.field, List.of("web-1", "web-7")))),
                "panels-most-documents", reader("query", obj("bool", obj("must_not", obj("term", obj("other", "a"))))),
                "panels-no-host", reader("field_security", allBut(HOST.field)),
                "panels-no-numbers", reader("field_security", allBut(BYTES.field, DELAY.field)),
                "panels-no-time", reader("field_security", allBut(TIME.field)),
                "panels-no-box", reader("field_security", allBut("box")));
        users = new TreeMap<>(FileRealm.add(SharedNodes.secured(), roles));
    }

    static Stream<Setup> setups() {
        return new Setup("secured", HOST, PATH, LEVEL, DELAY, TIME)
                .metrics(BYTES)
                .with(Setup.Trait.MISSING)
                .bothWays();
    }

    @ParameterizedTest
    @MethodSource("setups")
    void eachUserSeesTheSame(Setup setup) {
        Client admin = SharedNodes.secured().client();
        RandomSearches random = new RandomSearches(setup);
        try (DashboardTwins twins = new DashboardTwins(admin, setup)) {
            twins.write(100, 100);
            for (Map.Entry<String, Client> role : users.entrySet()) {
                Client user = role.getValue();
                List<Search> searches = new ArrayList<>(random.draw(RandomDashboardsIT.REQUESTS / 4));
                // Terms with no match must not tell of hidden documents or fields.
                ObjectNode aggregations = obj("bytes", obj("stats", obj("field", BYTES.field)));
                for (Column column : List.of(HOST, PATH, DELAY)) {
                    JsonNode terms = obj("field", column.field, "min_doc_count", 0, "size", 1000);
                    aggregations.set(column.name(), obj("terms", terms));
                }
                aggregations.forEachEntry((name, aggregation) -> {
                    JsonNode query = obj("range", obj(TIME.field, obj("gte", Column.START + Column.SPAN / 2)));
                    ObjectNode body = obj("size", 0, "query", query, "aggs", obj(name, aggregation));
                    searches.add(new Search(body, body, true));
                });
                twins.compare(user, searches);
                for (Column column : List.of(HOST, LEVEL, TIME)) {
                    boolean hidden = role.getKey().equals(HIDING.get(column));
                    boolean reaches = DashboardTwins.WITH_BOX
                            && (setup.automatic || (!hidden && !role.getKey().equals("panels-no-box")));
                    if (twins.auto != null) {
                        twins.auto.build(panelOn(column));
                    }
                    long before = twins.aggregatedQueries();
                    twins.compare(user, List.of(Search.of(panelOn(column))));
                    assertEquals(reaches, twins.aggregatedQueries() > before, role.getKey() + " on " + column);
                }
            }
            assertTrue(twins.tally.refused < twins.tally.searches / 4, twins.tally::toString);
        }
    }

    /** A panel that is far quicker from the box, and needs only one field that some role hides. */
    private static ObjectNode panelOn(Column column) {
        JsonNode values = obj("values", obj("value_count", obj("field", column.field)));
        return obj("size", 0, "aggs", obj("levels", obj("terms", obj("field", LEVEL.field), "aggs", values)));
    }

    private static JsonNode reader(String limit, JsonNode value) {
        return obj("names", List.of("dashboards-*"), "privileges", List.of("read"), limit, value);
    }

    private static JsonNode allBut(String... fields) {
        return obj("grant", List.of("*"), "except", List.of(fields));
    }
}
