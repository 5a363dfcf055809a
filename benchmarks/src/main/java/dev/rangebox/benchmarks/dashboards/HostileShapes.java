package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static dev.rangebox.samples.Searches.metric;
import static dev.rangebox.samples.Searches.nest;
import static dev.rangebox.samples.Searches.top;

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
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Data and searches on which planning for a box could cost more than it saves. Each index exists twice, with a mapped
 * box and with automatic ones. A search is allowed 1.2 times its time without a box, plus a millisecond.
 */
final class HostileShapes implements CaseFamily {
    private static final double ALLOWED_FACTOR = 1.2;
    private static final double ALLOWED_MILLIS = 1;
    private static final int DAYS = 30;
    private static final int STATUSES = 5;
    private static final int TAGS = 500;
    private static final int TAGS_A_DOCUMENT = 5;
    private static final int LONG_KEYWORD_CHARS = 30_000;

    private final Shelf shelf;
    private final Pace pace;

    /** An index. Every document has a time, a status, a number and an address, and the keyword {@code k} of its kind. */
    private enum Data {
        /** Twenty segments, each with 4,000 values of its own. */
        DISTINCT(80_000, 20),
        /** Each value has 30 kB. */
        LONG(7_000, 14),
        /** Each document has 5 of 500 values. */
        TAGGED(1_000_000, 0),
        /** Three hundred segments, with 500 values. */
        SEGMENTED(300_000, 300);

        private final int documents;
        private final int segments;

        Data(int documents, int segments) {
            this.documents = documents;
            this.segments = segments;
        }

        String index(boolean automatic) {
            return (automatic ? Shelf.AUTOMATIC : "") + "hostile-" + Options.label(this);
        }

        String keyword(int row, SplittableRandom random) {
            return switch (this) {
                case DISTINCT -> "\"k" + row + "\"";
                case LONG ->
                    random.ints(LONG_KEYWORD_CHARS, 'a', 'z' + 1)
                            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                            .insert(0, '"')
                            .append('"')
                            .toString();
                case TAGGED ->
                    random.ints(0, TAGS)
                            .distinct()
                            .limit(TAGS_A_DOCUMENT)
                            .mapToObj(tag -> "\"k" + tag + "\"")
                            .collect(Collectors.joining(",", "[", "]"));
                case SEGMENTED -> "\"k" + random.nextInt(TAGS) + "\"";
            };
        }
    }

    /** A search, which gets a random time range and, if {@code oneTag}, a filter by a random value of {@code k}. */
    private record Trouble(Data data, String title, boolean oneTag, ObjectNode shape) {
        ObjectNode search(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            long from = Source.START + random.nextLong(Source.DAY);
            List<JsonNode> filters = new ArrayList<>();
            filters.add(obj("range", obj("time", obj("gte", from, "lt", from + (DAYS - 2) * Source.DAY))));
            if (oneTag) {
                filters.add(tag(random.nextInt(TAGS)));
            }
            return shape.deepCopy().set("query", obj("bool", obj("filter", filters)));
        }
    }

    HostileShapes(Shelf shelf, Pace pace) {
        this.shelf = shelf;
        this.pace = pace;
    }

    @Override
    public void load(Scenario scenario) throws IOException, InterruptedException, ExecutionException {
        for (Data data : Data.values()) {
            int size = shelf.scaled(data.documents);
            int segmentRows = data.segments == 0 ? 0 : Math.ceilDiv(size, data.segments);
            BulkRows rows =
                    new BulkRows(size, (json, row) -> append(json, data, row, size), BulkRows.NO_IDS, segmentRows);
            for (boolean automatic : List.of(false, true)) {
                shelf.load(data.index(automatic), definition(data, automatic), () -> rows);
            }
        }
    }

    private static JsonNode definition(Data data, boolean automatic) {
        ObjectNode properties = obj();
        obj("k", "keyword", "time", "date", "status", "keyword", "number", "integer", "address", "ip")
                .forEachEntry((field, type) -> properties.set(field, obj("type", type)));
        if (!automatic) {
            List<String> dimensions =
                    data == Data.DISTINCT ? List.of("k", "time") : List.of("k", "time", "status", "number", "address");
            properties.set("box", obj("type", "range_box", "dimensions", dimensions));
        }
        ObjectNode definition = KeptIndex.definition(properties);
        if (data.segments > 0) {
            definition.withObject("/settings").put("refresh_interval", -1).put("merge.policy.segments_per_tier", 1000);
        }
        return definition;
    }

    private static void append(StringBuilder json, Data data, int row, int size) {
        SplittableRandom random = new SplittableRandom(row);
        json.append("{\"time\":").append(Source.START + (long) ((double) row / size * DAYS * Source.DAY));
        json.append(",\"status\":\"s").append(random.nextInt(STATUSES));
        json.append("\",\"number\":").append(random.nextInt(1000));
        json.append(",\"address\":\"10.").append(random.nextInt(4));
        json.append('.').append(random.nextInt(256)).append('.').append(random.nextInt(256));
        json.append("\",\"k\":").append(data.keyword(row, random)).append("}\n");
    }

    private static List<Trouble> troubles() {
        JsonNode statuses = top("status", STATUSES);
        JsonNode days = obj("date_histogram", obj("field", "time", "fixed_interval", "1d"));
        ObjectNode everything = obj("filter", obj("exists", obj("field", "k")));
        everything.set("aggs", siblings(1000, i -> top("k", 1)));
        ObjectNode histograms = obj("size", 0, "aggs", siblings(10, i -> histogram(10 + i)));
        ObjectNode count = obj("size", 0, "track_total_hits", true);
        ObjectNode deep = nest(statuses, top("k", 3), histogram(500), top("k", 2), top("number", 2), days);
        ObjectNode wide = obj("size", 0, "aggs", siblings(200, i -> histogram(100 + i)));
        return List.of(
                new Trouble(Data.DISTINCT, "1,000 sibling `terms` in a `filter`", false, nest(everything)),
                new Trouble(Data.LONG, "long keywords > statuses", false, nest(top("k", 10), statuses)),
                new Trouble(Data.LONG, "statuses > long keywords", false, nest(statuses, top("k", 10))),
                new Trouble(Data.LONG, "long keywords > long keywords", false, nest(top("k", 10), top("k", 10))),
                new Trouble(Data.TAGGED, "one tag, ten histograms", true, histograms),
                new Trouble(Data.TAGGED, "one tag, counted", true, count),
                new Trouble(Data.TAGGED, "statuses > 20 `filters` on tags", false, nest(statuses, tags(20))),
                new Trouble(Data.TAGGED, "the same for one tag", true, nest(statuses, tags(20))),
                new Trouble(Data.TAGGED, "statuses > distinct dates", false, nest(statuses, distinct("time"))),
                new Trouble(Data.TAGGED, "statuses > distinct addresses", false, nest(statuses, distinct("address"))),
                new Trouble(Data.TAGGED, "tags > tags", false, nest(top("k", 10), top("k", 10))),
                new Trouble(Data.TAGGED, "one tag, six levels deep", true, deep),
                new Trouble(Data.TAGGED, "one tag, 200 histograms", true, wide),
                new Trouble(Data.SEGMENTED, "300 segments, one tag, counted", true, count),
                new Trouble(Data.SEGMENTED, "300 segments, one tag, ten histograms", true, histograms),
                new Trouble(Data.SEGMENTED, "300 segments, tags > days", false, nest(top("k", 10), days)),
                new Trouble(Data.SEGMENTED, "300 segments, 200 `filters`", false, nest(tags(200))),
                new Trouble(Data.SEGMENTED, "300 segments, six levels deep", false, deep));
    }

    private static ObjectNode siblings(int count, IntFunction<JsonNode> each) {
        ObjectNode all = obj();
        IntStream.range(0, count).forEach(i -> all.set("n" + i, each.apply(i)));
        return all;
    }

    private static JsonNode tag(int number) {
        return obj("term", obj("k", "k" + number));
    }

    private static JsonNode tags(int count) {
        return obj("filters", obj("filters", siblings(count, HostileShapes::tag)));
    }

    private static JsonNode histogram(int interval) {
        return obj("histogram", obj("field", "number", "interval", interval));
    }

    private static JsonNode distinct(String field) {
        return metric("cardinality", field);
    }

    @Override
    public String measure(Scenario scenario) throws IOException, InterruptedException {
        List<TimedPanel> all = new ArrayList<>();
        for (boolean automatic : List.of(false, true)) {
            for (Data data : Data.values()) {
                shelf.loaded(data.index(automatic));
            }
            for (Trouble trouble : troubles()) {
                String title = trouble.title() + (automatic ? ", automatic" : ", mapped");
                KeptIndex index = shelf.index(trouble.data().index(automatic));
                all.add(new TimedPanel(all.size() + 1, title, index, 0, (seed, on) -> trouble.search(seed)));
            }
        }
        Timings timings = new PanelRace(shelf.built(pace.chosen(all)), pace).run();
        Timing worst = Collections.max(timings.panels(), Comparator.comparingDouble(HostileShapes::shareOfAllowed));
        Table table = new Table(
                scenario.label(),
                "A search is allowed 1.2 times its time without a box, plus a millisecond. The worst, number "
                        + worst.panel().number() + ", took **" + Table.times(shareOfAllowed(worst)) + "** of that. "
                        + timings.method(),
                2,
                List.of("", "Search", "Off, ms", "On, ms", "On / allowed", "Box used for"));
        for (Timing timing : timings.panels()) {
            table.add(
                    Table.count(timing.panel().number()),
                    timing.panel().title(),
                    Table.number(timing.off()),
                    Table.number(timing.on()),
                    Table.times(shareOfAllowed(timing)),
                    timing.used());
        }
        return table.toString();
    }

    private static double shareOfAllowed(Timing timing) {
        return timing.on() / (ALLOWED_FACTOR * timing.off() + ALLOWED_MILLIS);
    }
}
