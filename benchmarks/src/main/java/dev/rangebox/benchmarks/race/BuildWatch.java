package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;

/** Measures how automatic boxes come to be, on fresh copies of an index. */
public final class BuildWatch {
    private static final String COPY = Shelf.AUTOMATIC + "scratch";

    /** The second build shows what one costs once its code is compiled. */
    private static final int BUILDS = 2;

    private static final int OFF_LOADS = 2;
    private static final int MOST_LOADS = 50;

    private final Shelf shelf;
    private final Pace pace;
    private final KeptIndex original;
    private final Shelf.Use<List<TimedPanel>> panels;

    /** What was going on when a request was sent. */
    private enum Phase {
        /** It asked for no boxes, and nothing was being built. */
        OFF,
        /** No box answered it, and nothing was being built. */
        BEFORE,
        /** No box answered it, and a build was pending. */
        DURING,
        /** A box answered it, while another was still pending. */
        PARTLY_BUILT,
        BUILT;

        static Phase between(KeptIndex.Usage before, KeptIndex.Usage after) {
            boolean answered = after.aggregated() > before.aggregated();
            if (before.building()) {
                return answered ? PARTLY_BUILT : DURING;
            }
            return answered ? BUILT : BEFORE;
        }
    }

    /** The nanoseconds of one panel's requests. */
    private record Samples(String title, Map<Phase, List<Long>> nanos) {
        List<Long> of(Phase phase) {
            return nanos.computeIfAbsent(phase, key -> new ArrayList<>());
        }
    }

    public BuildWatch(Shelf shelf, Pace pace, KeptIndex original, Shelf.Use<List<TimedPanel>> panels) {
        this.shelf = shelf;
        this.pace = pace;
        this.original = original;
        this.panels = panels;
    }

    /** What it takes to build all that the panels need, when asked to. */
    public Table cost(String heading) throws IOException, InterruptedException, ExecutionException {
        Table table = new Table(
                heading,
                "`_range_box/build` for each panel, on a fresh copy of the index. The processor time is the whole node's.",
                1,
                List.of("Build", "Seconds", "Processor seconds", "Bytes a document: boxes", "The index"));
        for (int build = 1; build <= BUILDS; build++) {
            String number = Table.count(build);
            List<String> row = shelf.onCopy(original, COPY, copy -> {
                List<TimedPanel> own = panels.apply(copy);
                double processor = shelf.processorSeconds();
                long start = System.nanoTime();
                shelf.built(own);
                copy.awaitBuilds();
                String seconds = Table.tenths((System.nanoTime() - start) / 1e9);
                String used = Table.tenths(shelf.processorSeconds() - processor);
                KeptIndex.Size size = copy.size();
                return List.of(number, seconds, used, size.boxBytesEach(), size.otherBytesEach());
            });
            table.add(row);
        }
        return table;
    }

    /** The panels while the node learns from them. Each round loads the dashboard on a new copy until all is built. */
    public Table learning(String heading) throws IOException, InterruptedException, ExecutionException {
        shelf.allowAutomaticBoxes();
        Map<Integer, Samples> samples = new TreeMap<>();
        Deadline limit = pace.limit();
        List<String> loads;
        int rounds = 0;
        do {
            int round = rounds;
            loads = shelf.onCopy(original, COPY, copy -> learn(copy, round, samples));
        } while (++rounds < pace.rounds() && !limit.passed());
        Table table = new Table(
                heading,
                "Medians in milliseconds, over " + rounds + " fresh copies of the index. No build ran during Off. A box"
                        + " answered none of Before and During. On the last copy, one load after another took "
                        + String.join(", ", loads) + " ms.",
                2,
                List.of(
                        "",
                        "Panel",
                        "Off",
                        "Before",
                        "Gain",
                        "During",
                        "Gain",
                        "Partly built",
                        "Gain",
                        "Built",
                        "Gain"));
        samples.forEach((number, own) -> {
            List<String> row = new ArrayList<>(List.of(Table.count(number), own.title()));
            double off = Timings.medianMillis(own.of(Phase.OFF));
            for (Phase phase : Phase.values()) {
                double millis = Timings.medianMillis(own.of(phase));
                row.add(Table.number(millis));
                if (phase != Phase.OFF) {
                    row.add(Table.times(off / millis));
                }
            }
            table.add(row);
        });
        return table;
    }

    /** Returns the milliseconds of each load with boxes on. */
    private List<String> learn(KeptIndex copy, int round, Map<Integer, Samples> samples)
            throws IOException, InterruptedException, ExecutionException {
        List<TimedPanel> own = panels.apply(copy);
        own.forEach(
                panel -> samples.putIfAbsent(panel.number(), new Samples(panel.title(), new EnumMap<>(Phase.class))));
        FirstAnswers answers = new FirstAnswers(false);
        // The first load is not timed, since it also builds the copy's global ordinals.
        for (int load = 0; load <= OFF_LOADS; load++) {
            for (TimedPanel panel : own) {
                long nanos = answers.check(panel, round, false, panel.search(round, false));
                if (load > 0) {
                    Objects.requireNonNull(samples.get(panel.number()))
                            .of(Phase.OFF)
                            .add(nanos);
                }
            }
        }
        List<String> loads = new ArrayList<>();
        KeptIndex.Usage usage = copy.usage();
        for (boolean done = false; !done && loads.size() < MOST_LOADS; ) {
            long bytes = usage.bytes();
            long total = 0;
            for (TimedPanel panel : own) {
                KeptIndex.Usage before = usage;
                long nanos = answers.check(panel, round, true, panel.search(round, true));
                usage = copy.usage();
                Objects.requireNonNull(samples.get(panel.number()))
                        .of(Phase.between(before, usage))
                        .add(nanos);
                total += nanos;
            }
            loads.add(Table.number(total / 1e6));
            done = bytes > 0 && usage.bytes() == bytes && !usage.building();
        }
        copy.awaitBuilds();
        return loads;
    }
}
