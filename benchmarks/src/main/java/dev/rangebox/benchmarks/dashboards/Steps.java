package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.dashboards.Fields.Coverage;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Loads and measures the chosen scenarios, on a node that is already running. */
final class Steps {
    private static final int SMALL_DOCUMENTS = 10_000;
    private static final int WARM_DOCUMENTS = 300_000;
    private static final int COPIES = 10;
    private static final int NO_LIMIT_SECONDS = 100_000_000;

    private final Options options;
    private final PrintStream out;
    private final List<Scenario> scenarios;
    private final Coverage coverage;
    private final int documents;
    private final int clients;
    private final int rounds;
    private final int sliceMillis;
    private final int warmMillis;
    private final long limitMillis;
    private @Nullable Source flights;

    Steps(Options options, PrintStream out) {
        this.options = options;
        this.out = out;
        scenarios = options.choices("case", Scenario.class, List.of(Scenario.FLIGHTS));
        coverage = options.has("numbers-only") ? Coverage.NUMBERS : Coverage.ALL;
        documents = options.number("documents", 3_000_000);
        clients = options.number("clients", 1);
        rounds = options.number("rounds", 9);
        sliceMillis = options.number("slice", 300);
        warmMillis = options.number("warm", 45_000);
        limitMillis = options.number("limit", NO_LIMIT_SECONDS) * 1000L;
        if (options.has("measure") && (options.has("load") || options.has("reload"))) {
            throw new UsageException("--measure loads nothing; leave it out to load and then measure");
        }
        for (Scenario scenario : scenarios) {
            if (panels(scenario).isEmpty()) {
                throw new UsageException("--panels names no panel of " + Options.label(scenario));
            }
        }
    }

    void run(URI node) throws IOException, InterruptedException, ExecutionException {
        try (Connection connection = new Connection(node)) {
            if (!options.has("measure")) {
                for (Scenario scenario : scenarios.stream()
                        .flatMap(chosen -> chosen.needs().stream())
                        .distinct()
                        .toList()) {
                    load(node, connection, scenario);
                }
            }
            if (!options.has("load")) {
                for (Scenario scenario : scenarios) {
                    out.print(
                            scenario == Scenario.INDEXING ? indexing(node, connection) : measure(connection, scenario));
                    out.flush();
                }
            }
        }
    }

    private KeptIndex index(Connection connection, Scenario scenario) {
        return new KeptIndex(connection, Options.label(scenario) + (coverage == Coverage.NUMBERS ? "-numbers" : ""));
    }

    private KeptIndex loaded(Connection connection, Scenario scenario) throws IOException {
        KeptIndex index = index(connection, scenario);
        if (!index.isLoaded()) {
            throw new UsageException("the index " + index.name() + " is not loaded in full: run --load");
        }
        index.awaitOpen();
        return index;
    }

    private void load(URI node, Connection connection, Scenario scenario)
            throws IOException, InterruptedException, ExecutionException {
        KeptIndex index = index(connection, scenario);
        if (options.has("reload")) {
            index.delete();
        }
        if (index.isLoaded()) {
            Progress.say(index.name() + " is loaded already");
            return;
        }
        Progress.say("loading " + index.name());
        if (scenario == Scenario.UPDATED) {
            loaded(connection, Scenario.FLIGHTS).copy(index.name()).update(index.updatableRows());
            index.settle();
        } else {
            Source source = source(scenario);
            if (!index.exists()) {
                index.send("PUT", "", scenario.fields().index(coverage));
            }
            index.awaitOpen();
            boolean withIds = scenario == Scenario.FLIGHTS;
            Deadline limit = Deadline.inMillis(limitMillis);
            if (!index.fill(
                    node, scenario.fields(), source, withIds ? KeptIndex.UPDATABLE : row -> false, clients, limit)) {
                Progress.say(
                        index.name() + " has " + Table.count(index.count()) + " documents; load again for the rest");
                return;
            }
        }
        index.markLoaded();
        Progress.say(index.name() + ": " + index.size());
    }

    private Source source(Scenario scenario) throws IOException {
        return switch (scenario) {
            case LOGS -> Source.logs(documents);
            case TENFOLD -> flights().repeated(COPIES);
            case SMALL -> flights().thinned(SMALL_DOCUMENTS);
            case SHUFFLED -> flights().shuffled();
            default -> flights();
        };
    }

    private Source flights() throws IOException {
        if (flights == null) {
            String file = options.text("flights").orElseThrow(() -> new UsageException("loading needs --flights FILE"));
            flights = FlightFile.read(Path.of(file)).thinned(documents);
        }
        return flights;
    }

    private List<TimedPanel> panels(Scenario scenario) {
        List<Integer> chosen = options.numbers("panels", List.of());
        return (scenario == Scenario.HITS
                        ? TimedPanel.hits(scenario.fields())
                        : TimedPanel.dashboard(scenario.fields()))
                .stream()
                        .filter(panel -> chosen.isEmpty() || chosen.contains(panel.number()))
                        .filter(panel -> coverage == Coverage.ALL || !panel.explicit())
                        .toList();
    }

    private Table measure(Connection connection, Scenario scenario) throws IOException, InterruptedException {
        KeptIndex index = loaded(connection, scenario.needs().getLast());
        index.settle();
        if (scenario == Scenario.BYTES) {
            KeptIndex.Size size = index.size();
            Table table = new Table("bytes", size.toString(), 1, List.of("Part", "Bytes a document"));
            table.add("The box", Table.tenths((double) size.boxBytes() / size.documents()));
            table.add("All else", Table.tenths((double) (size.bytes() - size.boxBytes()) / size.documents()));
            return table;
        }
        if (scenario != Scenario.REFRESH && scenario != Scenario.REFRESH_UPDATED) {
            return race(scenario, index, List.of());
        }
        KeptIndex scratch = index.copy("scratch");
        try {
            return race(scenario, scratch, scratch.updatableRows());
        } finally {
            scratch.delete();
        }
    }

    private Table race(Scenario scenario, KeptIndex index, List<Integer> updatable) throws IOException {
        return new PanelRace(index, Filters.of(index, scenario.fields()), panels(scenario), updatable)
                .run(Options.label(scenario), warmMillis, rounds, sliceMillis, limitMillis);
    }

    /** The seconds until all documents are searchable and flushed and no merge runs, and the bytes of each. */
    private record Load(double seconds, double bytes) {}

    private Table indexing(URI node, Connection connection)
            throws IOException, InterruptedException, ExecutionException {
        Source source = flights();
        Progress.say("indexing: warming up");
        timeLoad(node, connection, Coverage.NONE, source.thinned(WARM_DOCUMENTS));
        timeLoad(node, connection, coverage, source.thinned(WARM_DOCUMENTS));
        Progress.say("indexing: timing");
        Load without = timeLoad(node, connection, Coverage.NONE, source);
        Load with = timeLoad(node, connection, coverage, source);
        Table table = new Table(
                "indexing",
                Table.count(source.size()) + " flights, merges included. Bulk clients: " + clients + ".",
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

    private Load timeLoad(URI node, Connection connection, Coverage box, Source source)
            throws IOException, InterruptedException, ExecutionException {
        KeptIndex index = new KeptIndex(connection, "scratch");
        index.delete();
        index.send("PUT", "", Fields.FLIGHTS.index(box));
        long start = System.nanoTime();
        index.fill(node, Fields.FLIGHTS, source, row -> false, clients, Deadline.inMillis(NO_LIMIT_SECONDS * 1000L));
        Load load = new Load(
                (System.nanoTime() - start) / 1e9, (double) index.size().bytes() / source.size());
        index.delete();
        return load;
    }
}
