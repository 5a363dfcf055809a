package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The first loads of a dashboard on a node that has just started. Those without boxes come first and warm up the code
 * that both sides share, so what the later ones lose to their final speed is mostly the plugin's own.
 */
public final class FirstLoads {
    private static final int OFF_LOADS = 5;
    private static final List<Integer> SHOWN = List.of(1, 2, 3, 5, 10, 20, 50, 100, 200);
    private static final int ON_LOADS_A_ROUND = 25;

    private final Shelf shelf;
    private final List<TimedPanel> panels;
    private final Pace pace;
    private final FirstAnswers answers = new FirstAnswers(false);

    public FirstLoads(Shelf shelf, List<TimedPanel> panels, Pace pace) {
        this.shelf = shelf;
        this.panels = panels;
        this.pace = pace;
    }

    public Table measure(String heading) throws IOException {
        Table table = new Table(
                heading,
                "Single loads, one after another. The boxes were built between the two sides, which runs no scan.",
                2,
                List.of("Boxes", "Load", "Wait, ms", "All panels, ms", "Seconds so far"));
        load(false, OFF_LOADS, table);
        shelf.built(panels);
        load(true, ON_LOADS_A_ROUND * pace.rounds(), table);
        return table;
    }

    private void load(boolean on, int loads, Table table) throws IOException {
        long soFar = 0;
        for (int load = 1; load <= loads; load++) {
            int round = load % OFF_LOADS;
            List<Long> nanos = new ArrayList<>();
            for (TimedPanel panel : panels) {
                nanos.add(answers.check(panel, round, on, panel.search(round, on)));
            }
            long sum = nanos.stream().mapToLong(Long::longValue).sum();
            soFar += sum;
            if (SHOWN.contains(load) || load == loads) {
                table.add(
                        on ? "On" : "Off",
                        Table.count(load),
                        Table.number(Collections.max(nanos) / 1e6),
                        Table.number(sum / 1e6),
                        Table.tenths(soFar / 1e9));
            }
        }
    }
}
