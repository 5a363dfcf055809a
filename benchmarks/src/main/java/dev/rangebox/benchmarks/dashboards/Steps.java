package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.race.Pace;
import dev.rangebox.benchmarks.race.Shelf;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;

/** Loads and measures the chosen cases, on a node that is already running. */
final class Steps {
    private final Options options;
    private final PrintStream out;
    private final List<Scenario> scenarios;
    private final Pace pace;

    Steps(Options options, PrintStream out) {
        this.options = options;
        this.out = out;
        scenarios = options.choices("case", Scenario.class, List.of(Scenario.WHOLE));
        pace = new Pace(options);
        if (options.has("measure") && (options.has("load") || options.has("reload"))) {
            throw new UsageException("--measure loads nothing; leave it out to load and then measure");
        }
    }

    void run(URI node) throws IOException, InterruptedException, ExecutionException {
        try (Connection connection = new Connection(node)) {
            Map<Scenario, CaseFamily> cases = cases(new Shelf(node, connection, options, pace));
            if (!options.has("measure")) {
                for (Map.Entry<Scenario, CaseFamily> each : cases.entrySet()) {
                    each.getValue().load(each.getKey());
                }
            }
            if (!options.has("load")) {
                measure(cases);
            }
        }
    }

    private Map<Scenario, CaseFamily> cases(Shelf shelf) {
        CaseFamily whole = new WholeCases(shelf, pace, options.text("chart").map(Path::of));
        CaseFamily flights = new FlightCases(shelf, pace, options);
        Map<Scenario, CaseFamily> cases = new LinkedHashMap<>();
        for (Scenario scenario : scenarios) {
            cases.put(
                    scenario,
                    switch (scenario) {
                        case POINTS -> new PointCounts(shelf, pace);
                        case HOSTILE -> new HostileShapes(shelf, pace);
                        default -> scenario.isKindOf(Scenario.WHOLE) ? whole : flights;
                    });
        }
        return cases;
    }

    /** A case that fails does not cost the figures of the others: the first failure is thrown at the end. */
    private void measure(Map<Scenario, CaseFamily> cases) throws InterruptedException {
        List<Exception> failures = new ArrayList<>();
        for (Map.Entry<Scenario, CaseFamily> each : cases.entrySet()) {
            String label = each.getKey().label();
            Progress.say(label);
            try {
                out.print(each.getValue().measure(each.getKey()));
            } catch (IOException | ExecutionException | IllegalStateException | UsageException e) {
                out.printf("## %s%n%n**Failed:** %.1000s%n%n", label, e.getMessage());
                failures.add(e);
            }
            out.flush();
        }
        cases.values().stream().distinct().forEach(family -> out.print(family.overview()));
        out.flush();
        if (!failures.isEmpty()) {
            Exception first = failures.getFirst();
            throw first instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(first);
        }
    }
}
