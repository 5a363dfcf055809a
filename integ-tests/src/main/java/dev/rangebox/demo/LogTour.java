package dev.rangebox.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Response;
import dev.rangebox.samples.SearchBar;
import dev.rangebox.samples.Searches;
import dev.rangebox.samples.WebLogs;
import dev.rangebox.samples.WebPanel;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Opens a dashboard on generated log lines, turns automatic boxes on, and shows the wait falling as they are built. */
public final class LogTour {
    private static final String INDEX = "web-logs";
    private static final String STATISTICS = "/" + INDEX + "/_range_box/stats";
    private static final String SETTING = """
            { "persistent": { "range_box.auto.indices": "web-*" } }""";

    /** The loads go round so many time ranges, each of which is first answered without a box. */
    private static final int RANGES = 5;

    private static final int MOST_LEARNING_LOADS = 200;
    private static final int PRACTICE_REPORTS = 3;

    private final Stage stage;
    private final Client client;
    private final int lines;
    private final Duration practice;
    private final JsonNode[][] expected = new JsonNode[RANGES][WebPanel.ALL.size()];
    private int loads;
    private int compared;

    /** The milliseconds of each panel. */
    private record Load(List<Double> millis) {
        static Load median(List<Load> loads) {
            return new Load(IntStream.range(0, WebPanel.ALL.size())
                    .mapToObj(panel -> loads.stream()
                            .map(load -> load.millis.get(panel))
                            .sorted()
                            .toList()
                            .get(loads.size() / 2))
                    .toList());
        }

        double slowest() {
            return Collections.max(millis);
        }

        double sum() {
            return millis.stream().mapToDouble(Double::doubleValue).sum();
        }
    }

    /** After the boxes are built, the tour goes on loading the dashboard for {@code practice}, to warm the node up. */
    public LogTour(Stage stage, int lines, Duration practice) {
        this.stage = stage;
        this.client = stage.client();
        this.lines = lines;
        this.practice = practice;
    }

    /** Fails if a response with boxes differs from the one without, or if the node builds none. */
    public void give() {
        index();
        openWithoutBoxes();
        learn();
        practise();
        compare();
    }

    /** Shell commands that send a panel with boxes and without, and ask for the statistics. */
    static List<String> curlLines(URI node) {
        ObjectNode panel = WebPanel.ALL.getFirst().search(SearchBar.EMPTY, 0);
        return List.of(
                Stage.curl(node, "/" + INDEX + "/_search", panel),
                Stage.curl(node, "/" + INDEX + "/_search", Searches.withoutBoxes(panel)),
                Stage.curl(node, STATISTICS));
    }

    private void index() {
        stage.heading("An ordinary index, with no box in its mapping");
        WebLogs logs = new WebLogs(lines);
        client.put("/" + INDEX, WebLogs.index());
        stage.load(INDEX, lines, "generated lines of a web server's log", (bulk, line) -> {
            bulk.append("{\"index\":{}}\n");
            logs.appendLine(bulk, line);
        });
        Host.await(
                "the merges to end",
                Duration.ofMinutes(10),
                () -> client.get("/" + INDEX + "/_stats/merge")
                                .at("/_all/total/merges/current")
                                .asInt()
                        == 0);
        client.post("/" + INDEX + "/_refresh");
    }

    private void openWithoutBoxes() {
        stage.heading("A dashboard of " + WebPanel.ALL.size() + " panels. Its wait is the time of the slowest one.");
        stage.line("  %5s %9s %15s", "load", "wait, ms", "all panels, ms");
        for (int range = 0; range < RANGES; range++) {
            stage.line("%s", row(load(true)));
        }
    }

    private void learn() {
        stage.show("One setting, and the node learns from the searches", "PUT /_cluster/settings", SETTING);
        client.put("/_cluster/settings", SETTING);
        stage.line("  %5s %9s %15s %13s %7s %6s", "load", "wait, ms", "all panels, ms", "from a box", "fields", "MB");
        JsonNode before = statistics();
        for (int load = 0; load < MOST_LEARNING_LOADS; load++) {
            Load times = load(true);
            JsonNode after = statistics();
            long bytes = after.path("size_in_bytes").asLong();
            stage.line(
                    "%s %7d of %2d %7d %6.1f%s",
                    row(times),
                    after.path("aggregated_queries").asLong()
                            - before.path("aggregated_queries").asLong(),
                    WebPanel.ALL.size(),
                    after.path("fields").size(),
                    bytes / 1e6,
                    isBuilding(after) ? "  building" : "");
            if (bytes > 0 && bytes == before.path("size_in_bytes").asLong() && !isBuilding(after)) {
                return;
            }
            before = after;
        }
        throw new IllegalStateException("the boxes were not ready after " + MOST_LEARNING_LOADS + " loads: " + before);
    }

    private void practise() {
        stage.line("%nThe boxes are built. The node has only just started, so the JVM is still compiling its code.%n");
        for (int report = 0; report < PRACTICE_REPORTS; report++) {
            long end = System.nanoTime() + practice.toNanos() / PRACTICE_REPORTS;
            Load last;
            do {
                last = load(true);
            } while (System.nanoTime() - end < 0);
            stage.line("%s", row(last));
        }
    }

    private void compare() {
        stage.heading(
                "The same requests in turns, with \"ext\": { \"range_box\": { \"rewrite\": false } } and without it");
        List<Load> without = new ArrayList<>();
        List<Load> with = new ArrayList<>();
        for (int range = 0; range < RANGES; range++) {
            without.add(load(false));
            with.add(load(true));
        }
        Load off = Load.median(without);
        Load on = Load.median(with);
        stage.line("  %-31s %8s %8s %7s", "panel", "off, ms", "on, ms", "gain");
        for (int panel = 0; panel < WebPanel.ALL.size(); panel++) {
            compareRow(
                    WebPanel.ALL.get(panel).title(),
                    off.millis().get(panel),
                    on.millis().get(panel));
        }
        stage.line("");
        compareRow("All panels", off.sum(), on.sum());
        compareRow("The wait", off.slowest(), on.slowest());
        JsonNode statistics = statistics();
        stage.line("%nThese are medians over HTTP, with no request cache.");
        stage.line("All %,d later responses were equal to the first ones, but for rounding in sums.", compared);
        stage.line(
                "The boxes take %.0f bytes a line, beside an index of %.0f. The index itself has not changed.",
                statistics.path("size_in_bytes").asDouble() / lines,
                client.get("/" + INDEX + "/_stats/docs")
                                .at("/_all/total/docs/total_size_in_bytes")
                                .asDouble()
                        / lines);
    }

    private void compareRow(String title, double off, double on) {
        stage.line("  %-31s %8.1f %8.1f %6.1f×", title, off, on, off / on);
    }

    private String row(Load load) {
        return String.format(Locale.ROOT, "  %,5d %9.1f %15.1f", loads, load.slowest(), load.sum());
    }

    /** Sends the panels one after another. The first response to each request is kept, and later ones must equal it. */
    private Load load(boolean allowBoxes) {
        int range = loads++ % RANGES;
        List<Double> millis = new ArrayList<>();
        for (int number = 0; number < WebPanel.ALL.size(); number++) {
            WebPanel panel = WebPanel.ALL.get(number);
            ObjectNode search = panel.search(SearchBar.EMPTY, range);
            String body = (allowBoxes ? search : Searches.withoutBoxes(search)).toString();
            long start = System.nanoTime();
            Response answer = client.send("POST", "/" + INDEX + "/_search?request_cache=false", body);
            millis.add((System.nanoTime() - start) / 1e6);
            JsonNode response = answer.json();
            if (!answer.ok() || response.at("/_shards/failed").asInt() > 0) {
                throw new IllegalStateException(body + " failed: " + response);
            }
            JsonNode first = expected[range][number];
            if (first == null) {
                expected[range][number] = response;
            } else if (Searches.agree(first, response, panel.tolerance())) {
                compared++;
            } else {
                throw new IllegalStateException(body + " was answered with " + first + ", and then with " + response);
            }
        }
        return new Load(millis);
    }

    private JsonNode statistics() {
        return client.get(STATISTICS).findPath("auto");
    }

    private static boolean isBuilding(JsonNode statistics) {
        return statistics.path("pending_builds").asInt() > 0;
    }
}
