package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.it.dashboards.Setup.Trait;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Two indices with the same documents in the same shards and segments, of which one has a mapped box or automatic
 * ones. Nothing refreshes or merges unasked, so ties, scores and the cuts of {@code terms} agree. A merge orders segments
 * by their bytes, which a mapped box changes, so after one the index is compared with itself, with the rewrite off.
 */
final class DashboardTwins implements AutoCloseable {
    /** With {@code -Dtests.dashboards.box=false} neither index has a box, which tests the test. */
    static final boolean WITH_BOX = Boolean.parseBoolean(System.getProperty("tests.dashboards.box", "true"));

    static final int DOCUMENTS = Integer.getInteger("tests.dashboards.documents", 5000);

    private static final int MOST_REPORTED = 5;

    final String boxed;
    final String plain;
    final Tally tally = new Tally();

    /** Null unless the boxes are automatic. */
    final AutoDraws auto;

    private final Client admin;
    private final Setup setup;
    private final Dice dice;
    private final List<String> history = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private int documents;
    private boolean merged;

    /** What became of the searches that were compared. */
    static final class Tally {
        int searches;
        int refused;
        int dashboards;
        int aggregated;

        /** The dashboards that were answered though their automatic boxes were not all built, and count only here. */
        int early;

        final Set<String> reasons = new TreeSet<>();

        void count(boolean ready, boolean answered) {
            dashboards += ready ? 1 : 0;
            aggregated += ready && answered ? 1 : 0;
            early += !ready && answered ? 1 : 0;
        }

        void add(Tally other) {
            searches += other.searches;
            refused += other.refused;
            reasons.addAll(other.reasons);
            dashboards += other.dashboards;
            aggregated += other.aggregated;
            early += other.early;
        }

        @Override
        public String toString() {
            return "the box answered %d of %d dashboards, and %d early; %d of %d searches were refused %s"
                    .formatted(aggregated, dashboards, early, refused, searches, reasons);
        }
    }

    /** Creates both indices with a large and a small segment a shard, and no deletions. */
    DashboardTwins(Client admin, Setup setup) {
        this.admin = admin;
        this.setup = setup;
        this.dice = new Dice(setup.name + " documents");
        this.boxed = "dashboards-" + setup.name + "-boxed";
        this.plain = "dashboards-" + setup.name + "-plain";
        boolean older = setup.traits.contains(Trait.OLDER);
        this.auto = WITH_BOX && setup.automatic ? new AutoDraws(admin, boxed) : null;
        JsonNode box = isMapped() ? obj("box", setup.box()) : obj();
        create(plain, obj());
        create(boxed, older ? obj() : box);
        if (older) {
            write(DOCUMENTS / 5, 0);
            admin.put("/" + boxed + "/_mapping", obj("properties", box));
            admin.post("/" + boxed + "," + plain + "/_close");
            admin.post("/" + boxed + "," + plain + "/_open?wait_for_active_shards=all");
            history.add("mapped the box");
        }
        write(DOCUMENTS * 4 / 5 - documents, 0);
        write(DOCUMENTS / 10, 0);
    }

    private boolean isMapped() {
        return WITH_BOX && !setup.automatic;
    }

    private void create(String index, JsonNode box) {
        JsonNode properties = setup.properties().setAll((ObjectNode) box);
        admin.put("/" + index, obj("settings", setup.settings, "mappings", obj("properties", properties)));
    }

    /** Writes one segment a shard: new documents, and updates and deletions of earlier ones. */
    void write(int added, int changed) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < changed + added; i++) {
            int id = i < changed ? dice.below(documents) : documents++;
            if (i < changed && dice.oneIn(2)) {
                lines.append(obj("delete", obj("_id", id))).append('\n');
                continue;
            }
            ObjectNode document = setup.document(dice, (double) id / DOCUMENTS);
            if (changed > 0 && setup.traits.contains(Trait.WEIGHTED)) {
                dice.maybe(3, document, "_doc_count", 2, 7, 1000);
            }
            lines.append(obj("index", obj("_id", id))).append('\n');
            lines.append(document).append('\n');
        }
        admin.bulk(boxed, lines);
        admin.bulk(plain, lines);
        admin.post("/" + boxed + "," + plain + "/_refresh");
        history.add("added " + added + " and changed " + changed);
    }

    void merge() {
        admin.post("/" + boxed + "/_forcemerge?max_num_segments=1");
        admin.post("/" + boxed + "/_refresh");
        merged = true;
        history.add("merged");
    }

    /** Sends each search as a user, and its next page if it is sorted. {@link #close} reports those that differ. */
    void compare(Client user, List<Search> drawn) {
        List<Search> searches = new ArrayList<>(drawn);
        List<JsonNode> expected = new ArrayList<>();
        rewriteIfMerged(false);
        for (int i = 0; i < searches.size(); i++) {
            Search search = searches.get(i);
            expected.add(reference(user, search.plain()));
            JsonNode hits = expected.get(i).at("/hits/hits");
            if (i < drawn.size() && hits.path(0).has("sort")) {
                searches.add(
                        search.with("search_after", hits.get(hits.size() - 1).get("sort")));
            }
        }
        rewriteIfMerged(true);
        long aggregated = aggregatedQueries();
        for (int i = 0; i < searches.size(); i++) {
            Search search = searches.get(i);
            ObjectNode body = isMapped() ? search.body() : search.plain();
            boolean ready = auto == null || expected.get(i).has("error") || auto.before(body);
            if (search.cached()) {
                // The administrator goes first, to leave in the cache whatever could leak to a user.
                send(admin, boxed, body, true);
            }
            check(user, search, expected.get(i), send(user, boxed, body, search.cached()));
            tally.searches++;
            if (expected.get(i).has("error")) {
                tally.refused++;
                tally.reasons.add(expected.get(i).get("reason").asText());
                aggregated = aggregatedQueries();
            } else if (body.has("aggs")) {
                long before = aggregated;
                aggregated = aggregatedQueries();
                tally.count(ready, aggregated > before);
            }
        }
        if (auto != null) {
            auto.settle();
        }
    }

    private void rewriteIfMerged(boolean on) {
        if (merged) {
            admin.put("/" + boxed + "/_settings", obj("index.range_box.rewrite", on));
        }
    }

    private JsonNode reference(Client user, JsonNode body) {
        return send(user, merged ? boxed : plain, body, false);
    }

    private void check(Client user, Search search, JsonNode expected, JsonNode actual) {
        List<String> paths = Differences.between(expected, actual);
        // Whether a shard without hits sends empty results depends on timing, and reducing them reorders the keys.
        if (paths.isEmpty() || (expected.at("/_shards/total").asInt() > 1 && expected.equals(actual))) {
            return;
        }
        rewriteIfMerged(false);
        JsonNode magnitudes = reference(user, Rounding.withMagnitudes(search.plain()));
        rewriteIfMerged(true);
        paths.removeIf(path -> Rounding.explains(path, expected, actual, magnitudes));
        if (!paths.isEmpty()) {
            String path = paths.getFirst();
            String parent = path.substring(0, Math.max(0, path.lastIndexOf('/')));
            failures.add("""
                    %s, -Dtests.seed=%s: %d paths differ, first %s
                      without the box: %.300s   in %.600s
                      with the box:    %.300s   in %.1500s
                      request%s: %s
                      box: %s
                      fields: %s
                      settings: %s, documents %s: %s""".formatted(
                            setup,
                            Dice.SEED,
                            paths.size(),
                            path,
                            expected.at(path),
                            expected.at(parent),
                            actual.at(path),
                            actual.at(parent),
                            search.cached() ? ", cached" : "",
                            isMapped() ? search.body() : search.plain(),
                            setup.automatic ? "automatic" : setup.box(),
                            setup.properties(),
                            setup.settings,
                            setup.traits,
                            history));
        }
    }

    /** The response without what names the index or measures time. Of an error it keeps the status and the cause. */
    JsonNode send(Client user, String index, JsonNode body, boolean cached) {
        String options = "?allow_partial_search_results=false&request_cache=" + cached;
        Response response = user.send("POST", "/" + index + "/_search" + options, body);
        ObjectNode json = (ObjectNode) Json.parse(response.body().replace(index, "twin"));
        if (response.ok()) {
            json.remove("took");
            // Elasticsearch calls a bare count that ends just at its limit a lower bound, or not, by where its last hit
            // lies.
            if (body.path("size").asInt(-1) == 0 && isJustAtLimit(user, index, body, json)) {
                json.withObject("/hits/total").remove("relation");
            }
            return json;
        }
        JsonNode cause = json.get("error");
        while (cause.has("caused_by")) {
            cause = cause.get("caused_by");
        }
        if (cause.has("failed_shards") && !cause.get("root_cause").isEmpty()) {
            cause = cause.at("/root_cause/0");
        }
        // A circuit breaker goes on to tell how full the heap was at that moment.
        String reason = cause.path("reason").asText().replaceFirst("(Data too large).*", "$1");
        return obj("status", response.status(), "error", cause.get("type"), "reason", reason);
    }

    /** Whether a search has exactly as many hits as it tracks. */
    private static boolean isJustAtLimit(Client user, String index, JsonNode body, JsonNode response) {
        JsonNode total = response.at("/hits/total/value");
        if (!total.equals(body.get("track_total_hits"))) {
            return false;
        }
        ObjectNode all =
                body.<ObjectNode>deepCopy().put("track_total_hits", true).without("aggs");
        return total.equals(user.search(index, all).at("/hits/total/value"));
    }

    long aggregatedQueries() {
        return admin.get("/" + boxed + "/_range_box/stats").findValues("aggregated_queries").stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    /** Deletes the indices, and fails with the shortest differences, which are the easiest to read. */
    @Override
    public void close() {
        admin.delete("/" + boxed + "," + plain);
        if (auto != null) {
            auto.close();
        }
        if (!failures.isEmpty()) {
            failures.sort(Comparator.comparingInt(String::length));
            throw new AssertionError(failures.size() + " searches differ:\n"
                    + String.join("\n\n", failures.subList(0, Math.min(MOST_REPORTED, failures.size()))));
        }
    }
}
