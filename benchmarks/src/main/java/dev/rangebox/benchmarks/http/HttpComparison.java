package dev.rangebox.benchmarks.http;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import dev.rangebox.benchmarks.http.Series.Route;
import dev.rangebox.benchmarks.workload.BoxFitter;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Shape;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.ObjIntConsumer;
import org.apache.lucene.util.IOConsumer;

/** The measurements of the HTTP benchmark, on nodes that are already running. Requests go one at a time. */
final class HttpComparison {
    private static final String WITH_BOX = "with-box";
    private static final String WITHOUT_BOX = "without-box";
    private static final String SMALL = "small";
    private static final String UNREWRITTEN = "bool";

    /** A small index, so that what the plugin adds to each request is not lost in the search itself. */
    private static final int SMALL_POINTS = 50_000;

    private static final int WARM_POINTS = 300_000;
    private static final int BULK_CLIENTS = 2;
    private static final int ROUNDS = 10;

    private final int points;
    private final int axes;
    private final int requests;
    private final long warmNanos;
    private final boolean merge;
    private final List<Shape> shapes;
    private final List<Integer> sizes;
    private final long[][] columns;
    private final Loader loader;
    private final ResultFile out;

    HttpComparison(Options options) throws IOException {
        points = options.number("points", 10_000_000);
        axes = options.number("axes", 2);
        if (axes < 2 || axes > DataSet.AXES) {
            throw new UsageException("--axes takes 2 to " + DataSet.AXES + ", not " + axes);
        }
        requests = Math.ceilDiv(options.number("requests", 300), ROUNDS);
        warmNanos = options.number("warm", 40_000) * 1_000_000L;
        merge = options.has("merge");
        shapes = options.choices("shape", Shape.class, List.of(Shape.SQUARE, Shape.SLAB));
        sizes = options.numbers("hits", List.of(10, 1000, 100_000, 1_000_000));
        out = new ResultFile(options, "http");
        columns = DataSet.UNIFORM.columns(points, null);
        loader = new Loader(columns, axes, options.has("updates"));
    }

    ResultFile out() {
        return out;
    }

    private Cell cell(String work) {
        return Cell.ofIndex(Options.label(DataSet.UNIFORM), points, axes, Cell.HTTP, work);
    }

    /** Times the same searches of an index with no box on two fresh nodes, of which only one has the plugin. */
    void compareWithoutBox(URI withPlugin, URI withoutPlugin)
            throws IOException, InterruptedException, ExecutionException {
        Progress.say("searching an index with no box, with and without the plugin");
        int size = Math.min(points, SMALL_POINTS);
        long[][] small =
                Arrays.stream(columns).map(keys -> Arrays.copyOf(keys, size)).toArray(long[][]::new);
        List<Question> boxes = new BoxFitter(small).fit(axes, Shape.SQUARE, Math.min(size, 10), requests * ROUNDS);
        List<String> bodies = bodies(Work.SEARCH, boxes, false);
        loader.load(withPlugin, SMALL, false, size, 1);
        loader.load(withoutPlugin, SMALL, false, size, 1);
        try (Connection first = new Connection(withPlugin);
                Connection second = new Connection(withoutPlugin)) {
            List<Series> pair = new ArrayList<>();
            for (Connection connection : List.of(first, second)) {
                mergeFully(connection, SMALL);
                // Merges order the documents differently on each node, so only the totals can be checked.
                ObjIntConsumer<JsonNode> check = (json, box) -> Requests.essence(Work.SEARCH, boxes.get(box), json);
                Route route = new Route(connection, "POST", Requests.path(SMALL, Work.SEARCH));
                pair.add(new Series(
                        cell("no-box-search"), pair.isEmpty() ? "plugin" : "no-plugin", route, bodies, 0, check));
            }
            // The nodes take turns request by request, so that both compilers get the same to work with.
            for (long end = System.nanoTime() + warmNanos; System.nanoTime() - end < 0; ) {
                for (Series series : pair) {
                    series.warm(0);
                }
            }
            for (int turn = 0; turn < ROUNDS * ROUNDS; turn++) {
                for (Series series : pair) {
                    series.time(requests);
                }
            }
            Series.report(pair, out);
        }
    }

    /** Times bulk indexing without and with a box, and leaves the index that has one. */
    void compareIndexing(URI node) throws IOException, InterruptedException, ExecutionException {
        Progress.say("warming up indexing");
        timeLoad(node, "warm-" + WITHOUT_BOX, false, Math.min(points, WARM_POINTS));
        timeLoad(node, "warm-" + WITH_BOX, true, Math.min(points, WARM_POINTS));
        double without = timeLoad(node, WITHOUT_BOX, false, points);
        double with = loader.load(node, WITH_BOX, true, points, BULK_CLIENTS);
        out.add(List.of(
                new Result(cell("bulk"), "no-box", without, Result.SECONDS, 0, 1),
                new Result(cell("bulk"), "box", with, Result.SECONDS, 0, 1)));
    }

    /** Loads an index without a box and one with, and times the same requests on both while they take updates. */
    void compareDuringUpdates(URI node, int updatesASecond)
            throws IOException, InterruptedException, ExecutionException {
        loader.load(node, WITHOUT_BOX, false, points, BULK_CLIENTS);
        loader.load(node, WITH_BOX, true, points, BULK_CLIENTS);
        Progress.say("searching during " + updatesASecond + " updates a second");
        Map<String, String> indices = new TreeMap<>(Map.of("box", WITH_BOX, "no-box", WITHOUT_BOX));
        SteadyUpdates updates = new SteadyUpdates(loader, points, updatesASecond);
        Series.report(updates.measure(node, indices, cells(), warmNanos, requests * ROUNDS), out);
    }

    private double timeLoad(URI node, String index, boolean withBox, int size)
            throws IOException, InterruptedException, ExecutionException {
        double seconds = loader.load(node, index, withBox, size, BULK_CLIENTS);
        try (Connection connection = new Connection(node)) {
            connection.send("DELETE", "/" + index, "");
        }
        return seconds;
    }

    private static void mergeFully(Connection connection, String index) throws IOException, InterruptedException {
        connection.send("POST", "/" + index + "/_forcemerge?max_num_segments=1", "");
        Loader.settle(connection, index);
    }

    /** Times the three forms of each request, and the empty ones, in turns on the index that has a box. */
    void compareQueries(URI node) throws IOException, InterruptedException {
        try (Connection connection = new Connection(node)) {
            if (merge) {
                Progress.say("merging to one segment");
                mergeFully(connection, WITH_BOX);
            }
            JsonNode stats = connection
                    .send("GET", "/" + WITH_BOX + "/_range_box/stats", "")
                    .json();
            Progress.say("fitting boxes; the index has " + stats.findPath("fields"));
            List<Series> all = series(connection);
            Progress.say("warming up " + all.size() + " series of requests");
            rounds(connection, all, series -> series.warm(warmNanos / ROUNDS / all.size()));
            Progress.say("timing");
            rounds(connection, all, series -> series.time(requests));
            Series.report(all, out);
        }
    }

    private static void rounds(Connection connection, List<Series> all, IOConsumer<Series> step) throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            for (boolean rewrite : List.of(true, false)) {
                connection.send("PUT", "/" + WITH_BOX + "/_settings", obj("index.range_box.rewrite", rewrite));
                for (Series series : all) {
                    if (series.peer().equals(UNREWRITTEN) != rewrite) {
                        step.accept(series);
                    }
                }
            }
        }
    }

    private List<CellBoxes> cells() {
        List<CellBoxes> all = new ArrayList<>();
        BoxFitter fitter = new BoxFitter(columns);
        for (Shape shape : shapes) {
            for (int hits : sizes) {
                if (shape.exists(axes) && hits <= points / 2) {
                    List<Question> boxes = fitter.fit(axes, shape, hits, requests * ROUNDS);
                    for (Work work : List.of(Work.COUNT, Work.SEARCH, Work.TOP)) {
                        Cell cell = cell(Options.label(work)).withBoxes(Options.label(shape), hits);
                        all.add(new CellBoxes(cell, work, boxes));
                    }
                }
            }
        }
        return all;
    }

    private List<Series> series(Connection connection) {
        List<Series> all = new ArrayList<>();
        for (CellBoxes each : cells()) {
            Route route = new Route(connection, "POST", Requests.path(WITH_BOX, each.work()));
            all.addAll(forms(route, each.cell(), each.work(), each.boxes()));
        }
        Route count = new Route(connection, "POST", Requests.path(WITH_BOX, Work.COUNT));
        String nothing = obj("query", obj("match_none", obj())).toString();
        all.add(new Series(
                cell("empty"), "match-none", count, List.of(nothing), 0, (json, i) -> json.required("count")));
        Route health = new Route(connection, "GET", "/_cluster/health?local=true");
        all.add(new Series(cell("empty"), "health", health, List.of(""), 0, (json, i) -> json.required("status")));
        return all;
    }

    /** Each form starts at another box, so that none finds its data in the processor's cache. */
    private static List<Series> forms(Route route, Cell cell, Work work, List<Question> boxes) {
        ObjIntConsumer<JsonNode> check = agreement(work, boxes);
        List<String> plain = bodies(work, boxes, false);
        return List.of(
                new Series(cell, "explicit", route, bodies(work, boxes, true), 0, check),
                new Series(cell, "rewritten", route, plain, boxes.size() / 3, check),
                new Series(cell, UNREWRITTEN, route, plain, 2 * boxes.size() / 3, check));
    }

    static List<String> bodies(Work work, List<Question> boxes, boolean explicit) {
        return boxes.stream()
                .map(box -> Requests.body(work, box, explicit).toString())
                .toList();
    }

    /** Fails unless all answers about a box, from whichever series shares this check, are the same. */
    private static ObjIntConsumer<JsonNode> agreement(Work work, List<Question> boxes) {
        Map<Integer, String> seen = new HashMap<>();
        return (answer, box) -> {
            String essence = Requests.essence(work, boxes.get(box), answer);
            String earlier = seen.computeIfAbsent(box, key -> essence);
            if (!earlier.equals(essence)) {
                throw new IllegalStateException(
                        "answers differ for " + boxes.get(box) + ": " + earlier + " and " + essence);
            }
        };
    }
}
