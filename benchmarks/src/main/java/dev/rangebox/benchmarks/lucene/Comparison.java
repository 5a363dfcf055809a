package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Shape;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.lucene.util.IOUtils;

/** Carries out one {@link RunPart}: builds what it needs, then measures with nothing else running. */
final class Comparison {
    private final RunPart part;
    private final Corpus corpus;
    private final String data;
    private final int points;
    private final int mostBoxes;
    private final Store store;
    private final PageLog log = new PageLog();

    private record BoxSet(Shape shape, int hits, List<Question> boxes) {}

    Comparison(RunPart part, Corpus corpus, int mostBoxes, Store store) throws IOException {
        this.part = part;
        this.store = store;
        this.corpus = corpus;
        this.mostBoxes = mostBoxes;
        data = Options.label(part.data());
        points = corpus.points();
    }

    /** Times indexing and merging, one index at a time. */
    void timeBuilds(ResultFile out) throws IOException {
        for (int axes : part.axes()) {
            List<Result> index = new ArrayList<>();
            List<Result> merge = new ArrayList<>();
            for (Structure structure : part.structures(axes)) {
                Corpus.BuildTime time = corpus.build(structure);
                index.add(indexResult(structure, "index", time.index(), Result.SECONDS));
                merge.add(indexResult(structure, "merge", time.merge(), Result.SECONDS));
            }
            out.add(index);
            out.add(merge);
        }
    }

    /** Makes the boxes and indices that are still missing. Nothing here is timed, so it may use several threads. */
    void prepare(int threads) throws IOException, InterruptedException, ExecutionException {
        if (part.works().isEmpty()) {
            return;
        }
        List<Structure> structures = new ArrayList<>(List.of(Structure.PLAIN));
        for (int axes : part.axes().reversed()) {
            boxSets(axes);
            structures.addAll(part.structures(axes));
        }
        List<Callable<?>> jobs = new ArrayList<>();
        for (Structure structure : structures) {
            // One job for each structure, since a layout may be made from another.
            jobs.add(() -> {
                for (Layout layout : part.layouts()) {
                    corpus.index(structure, layout);
                }
                return structure;
            });
        }
        try (ExecutorService pool = Executors.newFixedThreadPool(threads)) {
            for (Future<?> job : jobs.stream().map(pool::submit).toList()) {
                job.get();
            }
        }
    }

    void measure(Referee referee, ResultFile out) throws IOException {
        for (int axes : part.axes()) {
            if (part.layouts().contains(Layout.ONE) || part.timeBuild()) {
                List<Result> sizes = new ArrayList<>();
                for (Structure structure : part.structures(axes)) {
                    double bytes = (double) corpus.sizeInBytes(structure) / points;
                    sizes.add(indexResult(structure, "size", bytes, Result.BYTES_A_POINT));
                }
                out.add(sizes);
            }
            for (Layout layout : part.layouts()) {
                measure(axes, layout, referee, out);
            }
        }
    }

    private void measure(int axes, Layout layout, Referee referee, ResultFile out) throws IOException {
        Map<Peer, Contender> contenders = new EnumMap<>(Peer.class);
        try {
            for (Peer peer : part.peers(axes)) {
                if (part.works().stream().anyMatch(work -> peer.does(layout, work))) {
                    contenders.put(peer, open(peer, axes, layout));
                }
            }
            if (contenders.isEmpty()) {
                return;
            }
            List<BoxSet> sets = boxSets(axes);
            // The garbage of the builds must not be collected on some peer's time.
            System.gc();
            for (Work work : part.works()) {
                List<Trial> trials = new ArrayList<>();
                for (BoxSet set : sets) {
                    Cell cell = new Cell(
                            data,
                            points,
                            axes,
                            store.label(layout),
                            Options.label(work),
                            Options.label(set.shape()),
                            set.hits());
                    contenders.forEach((peer, contender) -> {
                        if (peer.does(layout, work)) {
                            trials.add(new Trial(cell, peer, contender, layout, work, set.boxes()));
                        }
                    });
                }
                if (store == Store.COLD) {
                    for (Trial trial : trials) {
                        out.add(trial.countPages(log));
                    }
                } else {
                    referee.measure(work, trials, out);
                }
            }
        } finally {
            IOUtils.close(contenders.values());
        }
    }

    private Contender open(Peer peer, int axes, Layout layout) throws IOException {
        if (peer == Peer.PHTREE) {
            Progress.say("filling the " + axes + "-d PH-tree");
            return new PhTreeContender(corpus.columns(), axes);
        }
        return new LuceneContender(
                peer,
                corpus.index(Structure.of(peer, axes), layout),
                corpus.index(Structure.PLAIN, layout),
                path -> store.open(path, log));
    }

    /** Leaves out the sizes that would take more than half of the points. */
    private List<BoxSet> boxSets(int axes) throws IOException {
        List<BoxSet> sets = new ArrayList<>();
        for (Shape shape : part.shapes()) {
            for (int hits : part.hits()) {
                if (shape.exists(axes) && hits <= points / 2) {
                    sets.add(new BoxSet(shape, hits, corpus.boxes(axes, shape, hits, mostBoxes)));
                }
            }
        }
        return sets;
    }

    private Result indexResult(Structure structure, String work, double value, String unit) {
        Cell cell = Cell.ofIndex(data, points, structure.axes(), Options.label(Layout.ONE), work);
        return new Result(cell, Options.label(structure.peer()), value, unit, 0, 1);
    }
}
