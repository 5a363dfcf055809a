package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.race.BulkRows;
import dev.rangebox.benchmarks.race.KeptIndex;
import dev.rangebox.benchmarks.race.Pace;
import dev.rangebox.benchmarks.race.PanelRace;
import dev.rangebox.benchmarks.race.Shelf;
import dev.rangebox.benchmarks.race.TimedPanel;
import dev.rangebox.benchmarks.race.Timings;
import dev.rangebox.benchmarks.race.Timings.Timing;
import dev.rangebox.benchmarks.report.Table;
import dev.rangebox.benchmarks.workload.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;

/** Exact counts of two and three ranges on uniform points: with mapped boxes, and on a twin with automatic ones. */
final class PointCounts implements CaseFamily {
    private static final int POINTS = 10_000_000;
    private static final int SIDE = 1 << 30;
    private static final List<String> FIELDS = List.of("x", "y", "z");
    private static final List<Integer> HITS = List.of(1_000, 100_000, 1_000_000);
    private static final String MAPPED = "points";
    private static final String AUTOMATIC = Shelf.AUTOMATIC + MAPPED;

    private final Shelf shelf;
    private final Pace pace;

    PointCounts(Shelf shelf, Pace pace) {
        this.shelf = shelf;
        this.pace = pace;
    }

    @Override
    public void load(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        BulkRows rows = new BulkRows(shelf.scaled(POINTS), PointCounts::appendPoint, BulkRows.NO_IDS);
        ObjectNode properties = obj();
        FIELDS.forEach(field -> properties.set(field, obj("type", "long")));
        shelf.load(AUTOMATIC, KeptIndex.definition(properties), () -> rows);
        properties.set("plane", obj("type", "range_box", "dimensions", FIELDS.subList(0, 2)));
        properties.set("space", obj("type", "range_box", "dimensions", FIELDS));
        shelf.load(MAPPED, KeptIndex.definition(properties), () -> rows);
    }

    private static void appendPoint(StringBuilder json, int row) {
        SplittableRandom random = new SplittableRandom(row);
        json.append("{\"x\":").append(random.nextInt(SIDE));
        json.append(",\"y\":").append(random.nextInt(SIDE));
        json.append(",\"z\":").append(random.nextInt(SIDE)).append("}\n");
    }

    @Override
    public String measure(Scenario scenario) throws IOException, InterruptedException {
        KeptIndex mapped = shelf.loaded(MAPPED);
        KeptIndex automatic = shelf.loaded(AUTOMATIC);
        // Twin panels have one number, so they draw the same boxes and must give the same counts.
        List<TimedPanel> panels = new ArrayList<>(pace.chosen(counts(mapped)));
        panels.addAll(pace.chosen(counts(automatic)));
        Timings timings = new PanelRace(shelf.built(panels), pace).run();
        Table table = new Table(
                scenario.label(),
                "Mapped: " + mapped.size() + " Automatic: " + automatic.size() + " Times are milliseconds. "
                        + timings.method(),
                2,
                List.of("", "Count", "Off", "Mapped", "Automatic", "Automatic / mapped", "Box used for"));
        int twins = panels.size() / 2;
        double logs = 0;
        for (int i = 0; i < twins; i++) {
            Timing byMapped = timings.panels().get(i);
            Timing byAutomatic = timings.panels().get(twins + i);
            logs += Math.log(byAutomatic.on() / byMapped.on());
            table.add(
                    Table.count(byMapped.panel().number()),
                    byMapped.panel().title(),
                    Table.number(byAutomatic.off()),
                    Table.number(byMapped.on()),
                    Table.number(byAutomatic.on()),
                    Table.times(byAutomatic.on() / byMapped.on()),
                    byMapped.used() + " / " + byAutomatic.used());
        }
        table.add("", "Geometric mean", "", "", "", Table.times(Math.exp(logs / twins)), "");
        return table.toString();
    }

    private static List<TimedPanel> counts(KeptIndex index) {
        List<TimedPanel> all = new ArrayList<>();
        for (int axes : List.of(2, 3)) {
            for (Shape shape : List.of(Shape.SQUARE, Shape.SLAB)) {
                for (int hits : HITS) {
                    double share = (double) hits / POINTS;
                    String title =
                            axes + " ranges, " + Options.label(shape) + ", one point in " + Table.count(POINTS / hits);
                    all.add(new TimedPanel(
                            all.size() + 1, title, index, 0, (seed, on) -> count(axes, shape, share, seed)));
                }
            }
        }
        return all;
    }

    private static ObjectNode count(int axes, Shape shape, double share, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int odd = random.nextInt(axes);
        double oddSide = shape.oddSide(axes, share);
        List<JsonNode> ranges = new ArrayList<>();
        for (int axis = 0; axis < axes; axis++) {
            int length = (int) (SIDE * (axis == odd ? oddSide : Math.pow(share / oddSide, 1.0 / (axes - 1))));
            int from = random.nextInt(SIDE - length);
            ranges.add(obj("range", obj(FIELDS.get(axis), obj("gte", from, "lt", from + length))));
        }
        return obj("size", 0, "track_total_hits", true, "query", obj("bool", obj("filter", ranges)));
    }
}
