package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Shape;
import dev.rangebox.benchmarks.workload.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A part of a run: every combination of its axes, layouts, works, shapes, hits and peers on one data set.
 *
 * @param timeBuild whether indexing and merging are timed too
 */
record RunPart(
        String name,
        DataSet data,
        int points,
        List<Integer> axes,
        List<Layout> layouts,
        List<Work> works,
        List<Shape> shapes,
        List<Integer> hits,
        List<Peer> peers,
        boolean timeBuild) {

    /** The guaranteed profile takes about a kilobyte a point in 3-d, so the profiles also meet at this size. */
    private static final int PROFILE_POINTS = 1 << 18;

    private static final List<String> SELECTORS =
            List.of("data", "axes", "layout", "work", "shape", "hits", "peers", "build");

    private static final List<Integer> LOW_AXES = List.of(2, 3);
    private static final List<Integer> ALL_AXES = List.of(2, 3, 4);
    private static final List<Integer> HITS = List.of(10, 1000, 100_000, 1_000_000);
    private static final List<Layout> ONE = List.of(Layout.ONE);
    private static final List<Shape> SHAPES = List.of(Shape.SQUARE, Shape.THIN, Shape.SLAB, Shape.NEEDLE);
    private static final List<Work> PLAIN_WORK = List.of(Work.COLLECT, Work.COUNT);
    private static final List<Work> MAIN_WORK = List.of(Work.COLLECT, Work.COUNT, Work.TOP);
    private static final List<Work> MIXED_WORK = List.of(Work.RARE, Work.COMMON, Work.SEARCH);
    private static final List<Peer> LUCENE = List.of(Peer.BOOL, Peer.BKD, Peer.BKD_COUNT, Peer.BALANCED);

    /** The parts that the options ask for, with those of one data set next to each other. */
    static List<RunPart> plan(Options options) {
        int points = options.number("points", 10_000_000);
        if (SELECTORS.stream().anyMatch(options::has)) {
            if (options.has("quick") || options.has("parts")) {
                throw new UsageException("--quick and --parts cannot be combined with a choice of cells");
            }
            return chosen(options, points);
        }
        List<RunPart> parts = options.has("quick") ? quick(points) : full(points);
        List<String> names = parts.stream().map(RunPart::name).distinct().toList();
        List<String> wanted = options.list("parts", names, name -> name);
        if (!names.containsAll(wanted)) {
            throw new UsageException("--parts takes " + names + ", not " + wanted);
        }
        return parts.stream().filter(part -> wanted.contains(part.name())).toList();
    }

    private static List<RunPart> chosen(Options options, int points) {
        List<Integer> axes = options.numbers("axes", LOW_AXES);
        if (!ALL_AXES.containsAll(axes)) {
            throw new UsageException("--axes takes " + ALL_AXES + ", not " + axes);
        }
        List<DataSet> sets = options.choices("data", DataSet.class, List.of(DataSet.UNIFORM));
        if (!options.has("flights") && sets.stream().anyMatch(DataSet::needsFlights)) {
            throw new UsageException("the flights need --flights FILE");
        }
        return sets.stream()
                .map(data -> new RunPart(
                        Options.label(data),
                        data,
                        points,
                        axes,
                        options.choices("layout", Layout.class, ONE),
                        options.choices("work", Work.class, options.has("build") ? List.of() : PLAIN_WORK),
                        options.choices("shape", Shape.class, SHAPES),
                        options.numbers("hits", HITS),
                        options.choices("peers", Peer.class, LUCENE),
                        options.has("build")))
                .toList();
    }

    private static List<RunPart> quick(int points) {
        return List.of(
                of("uniform", DataSet.UNIFORM, points, LOW_AXES, MAIN_WORK).with(Peer.PHTREE),
                of("flights", DataSet.FLIGHTS, points, LOW_AXES, MAIN_WORK));
    }

    private static List<RunPart> full(int points) {
        List<RunPart> parts = new ArrayList<>();
        // The small indices come first, so that the builds that scaling compares both run on compiled code.
        parts.add(of("profiles", DataSet.UNIFORM, Math.min(points, PROFILE_POINTS), LOW_AXES, MAIN_WORK)
                .with(Peer.COMPACT, Peer.GUARANTEED)
                .timingBuild());
        parts.add(of("scaling", DataSet.UNIFORM, Math.max(1, points / 10), LOW_AXES, PLAIN_WORK)
                .timingBuild());
        for (DataSet data : DataSet.values()) {
            String name = Options.label(data);
            RunPart main = of(name, data, points, LOW_AXES, MAIN_WORK).with(Peer.PHTREE);
            RunPart wide = of(name + "-4d", data, points, List.of(4), MAIN_WORK);
            if (data == DataSet.UNIFORM) {
                parts.add(main.with(Peer.COMPACT).timingBuild());
                parts.add(wide.with(Peer.PHTREE).timingBuild());
                parts.add(of("open", data, points, List.of(3, 4), PLAIN_WORK).on(ONE, List.of(Shape.OPEN)));
            } else {
                parts.add(main);
                parts.add(wide);
            }
            if (data == DataSet.UNIFORM || data == DataSet.FLIGHTS) {
                parts.add(of(name + "-mixed", data, points, LOW_AXES, MIXED_WORK));
                parts.add(of(name + "-deleted", data, points, LOW_AXES, MAIN_WORK)
                        .on(List.of(Layout.DELETED, Layout.TWENTY), SHAPES));
            }
        }
        return parts;
    }

    private static RunPart of(String name, DataSet data, int points, List<Integer> axes, List<Work> works) {
        return new RunPart(name, data, points, axes, ONE, works, SHAPES, HITS, LUCENE, false);
    }

    private RunPart with(Peer... more) {
        List<Peer> all = Stream.concat(peers.stream(), Stream.of(more)).sorted().toList();
        return new RunPart(name, data, points, axes, layouts, works, shapes, hits, all, timeBuild);
    }

    private RunPart on(List<Layout> otherLayouts, List<Shape> otherShapes) {
        return new RunPart(name, data, points, axes, otherLayouts, works, otherShapes, hits, peers, timeBuild);
    }

    private RunPart timingBuild() {
        return new RunPart(name, data, points, axes, layouts, works, shapes, hits, peers, true);
    }

    List<Peer> peers(int boxAxes) {
        return peers.stream().filter(peer -> peer.takes(boxAxes)).toList();
    }

    /** The indices that the peers have of their own, beside the plain one. */
    List<Structure> structures(int boxAxes) {
        return peers(boxAxes).stream()
                .map(peer -> Structure.of(peer, boxAxes))
                .filter(structure -> !structure.equals(Structure.PLAIN))
                .distinct()
                .toList();
    }
}
