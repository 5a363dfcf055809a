package dev.rangebox.it.auto;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Node;
import dev.rangebox.samples.SearchBar;
import dev.rangebox.samples.WebLogs;
import dev.rangebox.samples.WebPanel;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** An index of {@link WebLogs} with no mapped box. Its answers are compared with its own with boxes switched off. */
record AutoIndex(Client client, String name) implements AutoCloseable {
    static final String INDICES = "range_box.auto.indices";
    static final String MAX_DISK = "range_box.auto.max_disk";

    static final WebPanel STATUSES = WebPanel.ALL.get(0);
    static final WebPanel SYSTEMS = WebPanel.ALL.get(2);
    static final WebPanel BYTES = WebPanel.ALL.get(3);
    static final WebPanel HOSTS = new WebPanel("Hosts by method", (ObjectNode) Json.parse("""
            {"size": 0, "aggs": {"methods": {"terms": {"field": "method"},
                                 "aggs": {"hosts": {"value_count": {"field": "host"}}}}}}"""), 0);

    /** Panels that a box answers sooner even on a few thousand lines. */
    static final List<WebPanel> PANELS = List.of(STATUSES, HOSTS, SYSTEMS, BYTES);

    private static final int LINES_A_BULK = 5000;

    /** The settings and mappings of an index that neither refreshes nor merges unasked. */
    static ObjectNode definition(Object... settings) {
        ObjectNode definition = WebLogs.index();
        definition
                .withObject("/settings")
                .put("refresh_interval", -1)
                .put("merge.policy.segments_per_tier", 100)
                .put("merge.policy.merge_factor", 100)
                .setAll(obj(settings));
        return definition;
    }

    static AutoIndex create(Client client, String name, Object... settings) {
        client.put("/" + name + "?wait_for_active_shards=all", definition(settings));
        return new AutoIndex(client, name);
    }

    /** Changes cluster settings, given as keys and values in turn. */
    static void set(Client client, Object... settings) {
        client.put("/_cluster/settings", obj("persistent", obj(settings)));
    }

    static void await(String what, BooleanSupplier condition) {
        Host.await(what, Duration.ofMinutes(1), condition);
    }

    static ObjectNode search(WebPanel panel) {
        return panel.search(SearchBar.EMPTY, 1);
    }

    /** Adds a week of lines, and refreshes. */
    AutoIndex add(int lines) {
        WebLogs logs = new WebLogs(lines);
        for (int from = 0; from < lines; from += LINES_A_BULK) {
            StringBuilder bulk = new StringBuilder();
            for (int line = from; line < Math.min(lines, from + LINES_A_BULK); line++) {
                logs.appendLine(bulk.append("{\"create\":{}}\n"), line);
            }
            client.bulk(name, bulk);
        }
        client.post(path("_refresh"));
        return this;
    }

    String path(String route) {
        return "/" + name + "/" + route;
    }

    /** Calls the build route, and returns its {@code _shards}. */
    JsonNode tryBuild(JsonNode search) {
        return client.post(path("_range_box/build"), search).required("_shards");
    }

    AutoIndex build(List<WebPanel> panels) {
        for (WebPanel panel : panels) {
            JsonNode shards = tryBuild(search(panel));
            assertEquals(shards.get("total"), shards.get("successful"), shards::toString);
        }
        return this;
    }

    /** The statistics of the automatic boxes, which are a missing node if the index has none. */
    JsonNode stats() {
        return client.get(path("_range_box/stats")).findPath("auto");
    }

    long stat(String figure) {
        return stats().required(figure).asLong();
    }

    Set<String> fields() {
        return stats().required("fields").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    }

    AutoIndex awaitBuilt() {
        await("the builds of " + name, () -> stat("pending_builds") + stat("blocked_builds") == 0);
        return this;
    }

    /** The answer to a search, without its time. */
    JsonNode answer(JsonNode search, String parameters) {
        ObjectNode response = (ObjectNode) client.post(
                path("_search?request_cache=false&allow_partial_search_results=false" + parameters), search);
        return response.without("took");
    }

    /** Asserts that a search has the answer that it has without boxes, and tells whether an automatic box gave it. */
    boolean compare(ObjectNode search, String parameters) {
        JsonNode expected = answer(search.deepCopy().set("ext", obj("range_box", obj("rewrite", false))), parameters);
        long before = uses();
        assertEquals(expected, answer(search, parameters), search::toString);
        return uses() > before;
    }

    private long uses() {
        JsonNode stats = stats();
        return stats.path("aggregated_queries").asLong()
                + stats.path("rewritten_queries").asLong();
    }

    /** Compares each panel once, and counts those that an automatic box answered. */
    long load(List<WebPanel> panels) {
        return panels.stream().filter(panel -> compare(search(panel), "")).count();
    }

    void assertAnswered(List<WebPanel> panels) {
        assertEquals(panels.size(), load(panels), () -> stats().toString());
    }

    String uuid() {
        return client.get(path("_settings")).findValue("uuid").asText();
    }

    /** Where a node keeps the automatic boxes of the first shard. */
    BoxFolder folder(Node node) {
        return new BoxFolder(node.data().resolve("range-box").resolve(uuid()).resolve("0"));
    }

    @Override
    public void close() {
        client.delete("/" + name);
    }
}
