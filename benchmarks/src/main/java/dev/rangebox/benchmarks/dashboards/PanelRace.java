package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.report.Table;
import dev.rangebox.nodes.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Times panels on one index, one request at a time, with the rewrite off and on in turns.
 *
 * <p>A round draws a new filter for each panel. Each side then goes through all panels, again and again until its slice
 * of time is used, so both answer the same requests and a cheap side gives more samples. Every timed response must
 * equal the first one to that request.
 */
final class PanelRace {
    /** A side has settled when so many turns running were no more than this much faster than its best before them. */
    private static final double SETTLED_GAIN = 1.03;

    private static final int SETTLED_TURNS = 4;

    /** The share of the warm-up, as its inverse, that one turn takes. Cheap requests need far more calls to compile. */
    private static final int ON_TURNS = 12;

    private static final int OFF_TURNS = 30;

    /** The side without the box gets no further turn once it has taken a third of the warm-up. */
    private static final int OFF_SHARE = 3;

    private static final int UPDATES_A_REFRESH = 100;

    private final KeptIndex index;
    private final Filters filters;
    private final List<Lane> lanes;
    private final List<Integer> updatable;
    private int nextUpdate;
    private long nextWarmSeed = -1;

    /** The figures of one panel. */
    private static final class Lane {
        final TimedPanel panel;
        final List<Long> off = new ArrayList<>();
        final List<Long> on = new ArrayList<>();
        long aggregated;
        long rewritten;

        Lane(TimedPanel panel) {
            this.panel = panel;
        }
    }

    /** Follows one side through the warm-up. */
    private static final class Trend {
        private double best = Double.POSITIVE_INFINITY;
        private int steadyTurns;
        private long requests;
        private long nanos;

        boolean settled() {
            return steadyTurns >= SETTLED_TURNS;
        }

        @Override
        public String toString() {
            return Table.count(requests) + (settled() ? " requests (settled)" : " requests (**not settled**)");
        }
    }

    /** If there are {@code updatable} rows, some are indexed again and refreshed before each timed request. */
    PanelRace(KeptIndex index, Filters filters, List<TimedPanel> panels, List<Integer> updatable) {
        this.index = index;
        this.filters = filters;
        this.lanes = panels.stream().map(Lane::new).toList();
        this.updatable = updatable;
    }

    Table run(String heading, int warmMillis, int rounds, int sliceMillis, long limitMillis) throws IOException {
        Progress.say(heading + ": warming up");
        String warmUp = warm(warmMillis);
        Progress.say(heading + ": timing");
        Deadline limit = Deadline.inMillis(limitMillis);
        int round = 0;
        do {
            Map<Lane, JsonNode> answers = new HashMap<>();
            boolean onFirst = round % 2 == 0;
            time(onFirst, round, sliceMillis, answers);
            time(!onFirst, round, sliceMillis, answers);
        } while (++round < rounds && !limit.passed());
        prove(round);
        return table(heading, index.size() + " Medians of " + round + " rounds. " + warmUp);
    }

    private String warm(int millis) throws IOException {
        Deadline end = Deadline.inMillis(millis);
        Trend on = new Trend();
        Trend off = new Trend();
        boolean offGoesOn = true;
        do {
            if (offGoesOn) {
                warmTurn(false, millis / OFF_TURNS, off);
            }
            warmTurn(true, millis / ON_TURNS, on);
            offGoesOn = !off.settled() && off.nanos < millis * 1_000_000L / OFF_SHARE;
        } while (!end.passed() && (offGoesOn || !on.settled()));
        return "Warm-up: off " + off + ", on " + on + ".";
    }

    /** Gives each panel an equal part of the time, so that a slow one does not starve the others. */
    private void warmTurn(boolean on, int millis, Trend trend) throws IOException {
        setRewrite(on);
        long start = System.nanoTime();
        double logs = 0;
        for (Lane lane : lanes) {
            refresh();
            List<Long> nanos = new ArrayList<>();
            Deadline end = Deadline.inMillis(millis / lanes.size());
            do {
                nanos.add(search(lane, nextWarmSeed--, on).nanos());
            } while (!end.passed());
            logs += Math.log(medianMillis(nanos));
            trend.requests += nanos.size();
        }
        double mean = Math.exp(logs / lanes.size());
        trend.steadyTurns = mean * SETTLED_GAIN < trend.best ? 0 : trend.steadyTurns + 1;
        trend.best = Math.min(trend.best, mean);
        trend.nanos += System.nanoTime() - start;
        Progress.say("  " + (on ? "on " : "off ") + Table.number(mean) + " ms");
    }

    private void time(boolean on, int round, int sliceMillis, Map<Lane, JsonNode> answers) throws IOException {
        setRewrite(on);
        Deadline end = Deadline.inMillis(sliceMillis);
        do {
            for (Lane lane : lanes) {
                refresh();
                Connection.Answer answer = search(lane, round, on);
                (on ? lane.on : lane.off).add(answer.nanos());
                JsonNode response = comparable(answer.json());
                JsonNode first = answers.computeIfAbsent(lane, key -> response);
                if (!first.equals(response)) {
                    throw new IllegalStateException("answers differ for %s%nfirst: %s%nthen, with the rewrite %s: %s"
                            .formatted(lane.panel.body(filters, round, on), first, on ? "on" : "off", response));
                }
            }
        } while (!end.passed());
    }

    private JsonNode comparable(JsonNode response) {
        ((ObjectNode) response).remove("took");
        if (!updatable.isEmpty()) {
            // An update changes no value, but moves its document behind the hits that it ties with.
            ((ObjectNode) response.required("hits"))
                    .set("hits", Json.of(response.at("/hits/hits").findValues("sort")));
        }
        return response;
    }

    /** Sends each round's requests once more, and sees which of them the statistics count. */
    private void prove(int rounds) throws IOException {
        setRewrite(true);
        for (Lane lane : lanes) {
            lane.aggregated = -index.statistic("aggregated_queries");
            lane.rewritten = -filteredQueries();
            for (int round = 0; round < rounds; round++) {
                refresh();
                search(lane, round, true);
            }
            lane.aggregated += index.statistic("aggregated_queries");
            lane.rewritten += filteredQueries();
        }
    }

    private long filteredQueries() throws IOException {
        return index.statistic("rewritten_queries") + index.statistic("explicit_queries");
    }

    private Connection.Answer search(Lane lane, long seed, boolean on) throws IOException {
        return index.connection().send("POST", "/" + index.name() + "/_search", lane.panel.body(filters, seed, on));
    }

    private void setRewrite(boolean on) throws IOException {
        index.send("PUT", "/_settings", obj("index.range_box.rewrite", on));
    }

    private void refresh() throws IOException {
        if (!updatable.isEmpty()) {
            int to = Math.min(updatable.size(), nextUpdate + UPDATES_A_REFRESH);
            index.update(updatable.subList(nextUpdate, to));
            nextUpdate = to % updatable.size();
            index.send("POST", "/_refresh", "");
        }
    }

    private Table table(String heading, String caption) {
        Table table = new Table(
                heading,
                caption + " The last two columns count one request a round.",
                3,
                List.of(
                        "",
                        "Panel",
                        "Filter",
                        "Off, ms",
                        "On, ms",
                        "Gain",
                        "`aggregated_queries`",
                        "Rewritten or explicit"));
        double offLogs = 0;
        double onLogs = 0;
        double least = Double.POSITIVE_INFINITY;
        for (Lane lane : lanes) {
            double off = medianMillis(lane.off);
            double on = medianMillis(lane.on);
            offLogs += Math.log(off);
            onLogs += Math.log(on);
            least = Math.min(least, off / on);
            table.add(
                    Table.count(lane.panel.number()),
                    lane.panel.title(),
                    Options.label(lane.panel.clause()).replace('-', ' '),
                    Table.number(off),
                    Table.number(on),
                    Table.times(off / on),
                    Table.count(lane.aggregated),
                    Table.count(lane.rewritten));
        }
        double off = Math.exp(offLogs / lanes.size());
        double on = Math.exp(onLogs / lanes.size());
        table.add("", "**Geometric mean**", "", Table.number(off), Table.number(on), Table.times(off / on), "", "");
        table.add("", "Least gain", "", "", "", Table.times(least), "", "");
        return table;
    }

    private static double medianMillis(List<Long> nanos) {
        List<Long> sorted = nanos.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2e6;
    }
}
