package dev.rangebox.benchmarks.dashboards;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.race.BuildWatch;
import dev.rangebox.benchmarks.race.BulkRows;
import dev.rangebox.benchmarks.race.Crowd;
import dev.rangebox.benchmarks.race.FirstLoads;
import dev.rangebox.benchmarks.race.KeptIndex;
import dev.rangebox.benchmarks.race.Pace;
import dev.rangebox.benchmarks.race.PanelChart;
import dev.rangebox.benchmarks.race.PanelRace;
import dev.rangebox.benchmarks.race.Shelf;
import dev.rangebox.benchmarks.race.TimedPanel;
import dev.rangebox.benchmarks.race.Timings;
import dev.rangebox.benchmarks.report.Table;
import dev.rangebox.samples.SearchBar;
import dev.rangebox.samples.WebLogs;
import dev.rangebox.samples.WebPanel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** The cases of the whole dashboard on generated web logs, whose indices map no box. */
final class WholeCases implements CaseFamily {
    private static final String LINES = Shelf.AUTOMATIC + "web";
    private static final String UPDATED = LINES + "-updated";
    private static final String LARGE = LINES + "-large";
    private static final String DAILY = LINES + "-daily-";
    private static final int DAILY_INDICES = 20;
    private static final int LARGE_FACTOR = 5;
    private static final String ANSWER_PERCENTILES = "range_box.answer_percentiles";

    private final Shelf shelf;
    private final Pace pace;
    private final Optional<Path> chart;
    private final Table overview = new Table(
            "The whole dashboard",
            "Times are milliseconds. The wait is the slowest panel.",
            1,
            List.of("Case", "Wait, off", "On", "Gain", "All panels, off", "On", "Gain", "Least gain of a panel"));

    WholeCases(Shelf shelf, Pace pace, Optional<Path> chart) {
        this.shelf = shelf;
        this.pace = pace;
        this.chart = chart;
    }

    @Override
    public void load(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        int lines = shelf.documents();
        WebLogs logs = new WebLogs(scenario == Scenario.WHOLE_LARGE ? Math.multiplyExact(lines, LARGE_FACTOR) : lines);
        JsonNode definition = KeptIndex.withoutCaches(WebLogs.index());
        if (scenario == Scenario.WHOLE_LARGE) {
            shelf.load(LARGE, definition, () -> new BulkRows(logs.lines(), logs::appendLine, BulkRows.NO_IDS));
        } else if (scenario == Scenario.WHOLE_DAILY) {
            for (int day = 0; day < DAILY_INDICES; day++) {
                int from = (int) ((long) lines * day / DAILY_INDICES);
                int to = (int) ((long) lines * (day + 1) / DAILY_INDICES);
                BulkRows rows =
                        new BulkRows(to - from, (json, row) -> logs.appendLine(json, from + row), BulkRows.NO_IDS);
                shelf.load(DAILY + day, definition, () -> rows);
            }
        } else {
            shelf.load(LINES, definition, () -> new BulkRows(lines, logs::appendLine, KeptIndex.UPDATABLE));
            if (scenario == Scenario.WHOLE_UPDATED) {
                shelf.loadUpdated(UPDATED, LINES);
            }
        }
    }

    private KeptIndex index(Scenario scenario) throws IOException, InterruptedException {
        return switch (scenario) {
            case WHOLE_UPDATED -> shelf.loaded(UPDATED);
            case WHOLE_LARGE -> shelf.loaded(LARGE);
            case WHOLE_DAILY -> {
                for (int day = 0; day < DAILY_INDICES; day++) {
                    shelf.loaded(DAILY + day);
                }
                yield shelf.index(DAILY + "*");
            }
            default -> shelf.loaded(LINES);
        };
    }

    @Override
    public String measure(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        KeptIndex index = index(scenario);
        Shelf.Use<List<TimedPanel>> panels = searched -> pace.chosen(timed(WebPanel.ALL, bar(scenario), searched));
        String label = scenario.label();
        Table table = switch (scenario) {
            case WHOLE_CLIENTS -> new Crowd(shelf.node(), shelf.built(panels.apply(index)), pace).measure(label);
            case WHOLE_FRESH -> new FirstLoads(shelf, panels.apply(index), pace).measure(label);
            case WHOLE_T_DIGEST -> tDigest(label, index);
            case WHOLE_BUILD -> new BuildWatch(shelf, pace, index, panels).cost(label);
            case WHOLE_LEARNING -> new BuildWatch(shelf, pace, index, panels).learning(label);
            default -> race(scenario, index, panels.apply(index));
        };
        return table.toString();
    }

    @Override
    public String overview() {
        return overview.toString();
    }

    private static SearchBar bar(Scenario scenario) {
        return switch (scenario) {
            case WHOLE_STAR -> SearchBar.STAR;
            case WHOLE_CLICK -> SearchBar.CLICK;
            case WHOLE_WORD -> SearchBar.COMMON_WORD;
            case WHOLE_RARE -> SearchBar.RARE_WORD;
            default -> SearchBar.EMPTY;
        };
    }

    private static List<TimedPanel> timed(List<WebPanel> panels, SearchBar bar, KeptIndex index) {
        List<TimedPanel> all = new ArrayList<>();
        for (WebPanel panel : panels) {
            all.add(new TimedPanel(
                    all.size() + 1, panel.title(), index, panel.tolerance(), (seed, on) -> panel.search(bar, seed)));
        }
        return all;
    }

    private Table race(Scenario scenario, KeptIndex index, List<TimedPanel> panels) throws IOException {
        Timings timings = new PanelRace(shelf.built(panels), pace).run();
        KeptIndex.Size size = index.size();
        List<String> row = new ArrayList<>(List.of(scenario.label()));
        row.addAll(timings.slowest().cells());
        row.addAll(timings.sum().cells());
        row.add(Table.times(timings.leastGain()));
        overview.add(row);
        if (scenario == Scenario.WHOLE && chart.isPresent()) {
            Files.writeString(chart.get(), PanelChart.draw(timings, size.documents()));
        }
        return timings.table(scenario.label(), size.toString());
    }

    private Table tDigest(String heading, KeptIndex index) throws IOException {
        shelf.setting(ANSWER_PERCENTILES, true);
        try {
            List<TimedPanel> median = timed(List.of(WebPanel.T_DIGEST), SearchBar.EMPTY, index);
            return new PanelRace(shelf.built(median), pace)
                    .run()
                    .table(heading, "`" + ANSWER_PERCENTILES + "` is on, and the estimates may differ by 5%.");
        } finally {
            shelf.setting(ANSWER_PERCENTILES, null);
        }
    }
}
