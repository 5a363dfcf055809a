package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.dashboards.Fields.Coverage;
import dev.rangebox.benchmarks.race.BuildWatch;
import dev.rangebox.benchmarks.race.BulkRows;
import dev.rangebox.benchmarks.race.FirstAnswers;
import dev.rangebox.benchmarks.race.KeptIndex;
import dev.rangebox.benchmarks.race.Pace;
import dev.rangebox.benchmarks.race.PanelRace;
import dev.rangebox.benchmarks.race.Shelf;
import dev.rangebox.benchmarks.race.SteadyWrites;
import dev.rangebox.benchmarks.race.TimedPanel;
import dev.rangebox.benchmarks.race.Timings;
import dev.rangebox.benchmarks.race.Updater;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The cases of the 15 panels, with a mapped box or with automatic ones. */
final class FlightCases implements CaseFamily {
    private static final int SMALL_DOCUMENTS = 10_000;
    private static final int WARM_DOCUMENTS = 300_000;
    private static final int COPIES = 10;
    private static final int UPDATES_A_REFRESH = 100;

    private final Shelf shelf;
    private final Pace pace;
    private final Options options;
    private final Coverage coverage;
    private final Table overview = new Table(
            "The 15 panels",
            "Times are milliseconds, as geometric means of each panel's median.",
            1,
            List.of(
                    "Case",
                    "Segments",
                    "Off",
                    "On",
                    "Gain",
                    "Least gain of a panel",
                    "Bytes a document: box / the rest"));
    private @Nullable Source flights;

    FlightCases(Shelf shelf, Pace pace, Options options) {
        this.shelf = shelf;
        this.pace = pace;
        this.options = options;
        coverage = options.has("numbers-only") ? Coverage.NUMBERS : Coverage.ALL;
    }

    /** The case on whose index another is measured. */
    private static Scenario owner(Scenario scenario) {
        return switch (scenario) {
            case REFRESH, HITS, BYTES -> Scenario.FLIGHTS;
            case REFRESH_UPDATED -> Scenario.UPDATED;
            case AUTO_REFRESH, AUTO_HITS, AUTO_BUILD, AUTO_LEARNING, AUTO_STEADY -> Scenario.AUTO;
            default -> scenario;
        };
    }

    private static Fields fields(Scenario scenario) {
        return switch (scenario) {
            case LOGS -> Fields.LOGS;
            case EIGHT_AXES -> Fields.WIDE_FLIGHTS;
            default -> Fields.FLIGHTS;
        };
    }

    private String name(Scenario scenario) {
        Scenario owner = owner(scenario);
        if (owner.isKindOf(Scenario.AUTO)) {
            return Shelf.AUTOMATIC + (owner == Scenario.AUTO ? "flights" : "flights-updated");
        }
        return owner.label() + (coverage == Coverage.NUMBERS ? "-numbers" : "");
    }

    @Override
    public void load(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        Scenario owner = owner(scenario);
        if (owner == Scenario.UPDATED || owner == Scenario.AUTO_UPDATED) {
            Scenario original = owner == Scenario.UPDATED ? Scenario.FLIGHTS : Scenario.AUTO;
            load(original);
            shelf.loadUpdated(name(owner), name(original));
        } else if (owner != Scenario.INDEXING) {
            Fields fields = fields(owner);
            boolean withIds = owner == Scenario.FLIGHTS || owner == Scenario.AUTO;
            shelf.load(
                    name(owner),
                    fields.index(owner == Scenario.AUTO ? Coverage.NONE : coverage),
                    () -> source(owner).rows(fields, withIds ? KeptIndex.UPDATABLE : BulkRows.NO_IDS));
        }
    }

    private Source source(Scenario scenario) throws IOException {
        return switch (scenario) {
            case LOGS -> Source.logs(shelf.documents());
            case TENFOLD -> flights().repeated(COPIES);
            case SMALL -> flights().thinned(SMALL_DOCUMENTS);
            case SHUFFLED -> flights().shuffled();
            default -> flights();
        };
    }

    private Source flights() throws IOException {
        if (flights == null) {
            String file = options.text("flights").orElseThrow(() -> new UsageException("loading needs --flights FILE"));
            flights = FlightFile.read(Path.of(file)).thinned(shelf.documents());
        }
        return flights;
    }

    @Override
    public String measure(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        if (scenario == Scenario.INDEXING) {
            return indexing().toString();
        }
        KeptIndex index = shelf.loaded(name(scenario));
        Shelf.Use<List<TimedPanel>> panels = searched -> panels(scenario, searched);
        Table table = switch (scenario) {
            case BYTES -> bytes(index.size());
            case AUTO_BUILD -> new BuildWatch(shelf, pace, index, panels).cost(scenario.label());
            case AUTO_LEARNING -> new BuildWatch(shelf, pace, index, panels).learning(scenario.label());
            case AUTO_STEADY -> new SteadyWrites(shelf, pace, panels).measure(scenario.label(), index);
            case REFRESH, REFRESH_UPDATED, AUTO_REFRESH ->
                shelf.onCopy(index, index.name() + "-scratch", copy -> afterRefreshes(scenario, copy));
            default -> report(scenario, index, new PanelRace(shelf.built(panels.apply(index)), pace).run());
        };
        return table.toString();
    }

    @Override
    public String overview() {
        return overview.toString();
    }

    private List<TimedPanel> panels(Scenario scenario, KeptIndex index) throws IOException {
        FlightPanels panels = new FlightPanels(index, fields(scenario));
        return pace.chosen(
                switch (scenario) {
                    case HITS -> panels.hits(coverage == Coverage.ALL);
                    case AUTO_HITS -> panels.hits(false);
                    default -> panels.dashboard();
                });
    }

    private Table afterRefreshes(Scenario scenario, KeptIndex index) throws IOException {
        Updater updater = new Updater(index);
        PanelRace race = new PanelRace(shelf.built(panels(scenario, index)), pace, new FirstAnswers(true), () -> {
            updater.update(index, UPDATES_A_REFRESH);
            index.send("POST", "/_refresh", "");
        });
        return report(scenario, index, race.run());
    }

    private Table report(Scenario scenario, KeptIndex index, Timings timings) throws IOException {
        KeptIndex.Size size = index.size();
        List<String> row = new ArrayList<>(List.of(scenario.label(), Table.count(size.segments())));
        row.addAll(timings.geometricMean().cells());
        row.addAll(List.of(Table.times(timings.leastGain()), size.boxBytesEach() + " / " + size.otherBytesEach()));
        overview.add(row);
        return timings.table(scenario.label(), size.toString());
    }

    private static Table bytes(KeptIndex.Size size) {
        Table table = new Table("bytes", size.toString(), 1, List.of("Part", "Bytes a document"));
        table.add("The box", size.boxBytesEach());
        table.add("All else", size.otherBytesEach());
        return table;
    }

    /** The seconds until all documents are searchable and flushed and no merge runs, and the bytes of each. */
    private record Load(double seconds, double bytes) {}

    private Table indexing() throws IOException, InterruptedException, ExecutionException {
        Source source = flights();
        Progress.say("  warming up");
        timeLoad(Coverage.NONE, source.thinned(WARM_DOCUMENTS));
        timeLoad(coverage, source.thinned(WARM_DOCUMENTS));
        Progress.say("  timing");
        Load without = timeLoad(Coverage.NONE, source);
        Load with = timeLoad(coverage, source);
        Table table = new Table(
                "indexing",
                Table.count(source.size()) + " flights, merges included. Bulk clients: " + shelf.clients() + ".",
                1,
                List.of("", "Without the box", "With the box", "Added", "Ratio"));
        addRow(table, "Seconds", without.seconds(), with.seconds());
        addRow(table, "Bytes a document", without.bytes(), with.bytes());
        return table;
    }

    private static void addRow(Table table, String name, double without, double with) {
        table.add(
                name,
                Table.tenths(without),
                Table.tenths(with),
                Table.tenths(with - without),
                Table.times(with / without));
    }

    private Load timeLoad(Coverage box, Source source) throws IOException, InterruptedException, ExecutionException {
        KeptIndex index = shelf.index("scratch");
        index.delete();
        index.send("PUT", "", Fields.FLIGHTS.index(box));
        long start = System.nanoTime();
        index.fill(shelf.node(), source.rows(Fields.FLIGHTS, BulkRows.NO_IDS), shelf.clients(), Pace.noLimit());
        Load load = new Load(
                (System.nanoTime() - start) / 1e9, (double) index.size().bytes() / source.size());
        index.delete();
        return load;
    }
}
