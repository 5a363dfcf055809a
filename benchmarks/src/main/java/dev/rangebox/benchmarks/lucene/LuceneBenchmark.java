package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.ResultFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Compares range-box with Lucene's own structures and the PH-tree, and writes the figures to a CSV file. */
public final class LuceneBenchmark {
    private static final String HELP = """
            Usage: ./benchmark lucene [OPTIONS]

            With no choice of cells it runs the full comparison.
              --quick          only 2-d and 3-d, on one segment of uniform points and of the flights
              --parts LIST     only these parts of it: profiles, scaling, open, uniform, clustered, flights, shuffled,
                               each data set with -4d, and uniform or flights with -mixed or -deleted
              --flights FILE   a CSV file, plain or gzipped, that starts date,delay,distance; without it, no flights
              --points N       points in a data set (10m)

            A choice of cells runs every combination. Lists have commas; "all" is every name.
              --data LIST      uniform (default), clustered, flights, shuffled
              --axes LIST      2, 3 (default), 4
              --layout LIST    one (default), twenty, deleted
              --work LIST      collect, count (default), top, rare, common, search
              --shape LIST     square, thin, slab, needle (default), open
              --hits LIST      10, 1k, 100k, 1m (default), or any others
              --peers LIST     bool, bkd, bkd-count, balanced (default), phtree, compact, guaranteed
              --build          time indexing and merging; queries then run only if --work is given

            Files
              --store NAME     mmap (default), niofs, or cold, which counts the pages of a query in place of its time
              --out FILE       the results (benchmarks/target/lucene.csv)
              --append         add to that file; a report takes the last figure of each cell and peer
              --cache DIR      keep the indices and boxes here; a later run writes only the range-box indices again
              --keep           use the cache's range-box indices as they are
              --prepare        fill the cache and measure nothing
              --threads N      indices written at once, where that is not timed (2)

            Timing
              --warm MILLIS    least warm-up of a peer for each work and number of axes; longer while the JIT is busy (600)
              --round MILLIS   time of a peer in a cell in each round (20)
              --rounds N       rounds, of which the median counts (3)
              --boxes N        most boxes in a cell (480)

            With a single peer and few cells, the boxes' data stays in the processor's caches, which flatters it.
            """;

    private LuceneBenchmark() {}

    public static void main(String[] args) throws Exception {
        Options.launch(HELP, args, LuceneBenchmark::run);
    }

    /** Runs as {@link #main} does, but throws on a usage mistake. */
    public static void run(String... args) throws IOException, InterruptedException, ExecutionException {
        run(new Options(HELP, args));
    }

    private static void run(Options options) throws IOException, InterruptedException, ExecutionException {
        Path flights = options.text("flights").map(Path::of).orElse(null);
        if (flights != null && !Files.isRegularFile(flights)) {
            throw new UsageException("no flights file at " + flights);
        }
        List<RunPart> parts = RunPart.plan(options);
        if (options.has("cache")) {
            run(parts, options, flights, Path.of(options.text("cache").orElseThrow()));
            return;
        }
        if (options.has("keep") || options.has("prepare")) {
            throw new UsageException("--keep and --prepare need --cache DIR");
        }
        Path scratch = Files.createTempDirectory("range-box-benchmark");
        Progress.say("indices go to " + scratch + ", which is removed at the end");
        try {
            run(parts, options, flights, scratch);
        } finally {
            IOUtils.rm(scratch);
        }
    }

    private static void run(List<RunPart> parts, Options options, @Nullable Path flights, Path cache)
            throws IOException, InterruptedException, ExecutionException {
        Referee referee =
                new Referee(options.number("warm", 600), options.number("round", 20), options.number("rounds", 3));
        int threads = options.number("threads", 2);
        int boxes = options.number("boxes", 480);
        Store store = options.choices("store", Store.class, List.of(Store.MMAP)).getFirst();
        ResultFile out = options.has("prepare") ? null : new ResultFile(options, "lucene");
        Map<String, Corpus> corpora = new HashMap<>();
        for (RunPart part : parts) {
            if (part.data().needsFlights() && flights == null) {
                Progress.say("leaving out " + part.name() + ", which needs --flights FILE");
                continue;
            }
            Progress.say("part " + part.name());
            String key = part.data() + "-" + part.points();
            Corpus corpus = corpora.get(key);
            if (corpus == null) {
                corpora.values().forEach(Corpus::release);
                corpus = new Corpus(part.data(), part.points(), flights, cache, options.has("keep"));
                corpora.put(key, corpus);
            }
            Comparison comparison = new Comparison(part, corpus, boxes, store);
            if (out != null && part.timeBuild()) {
                comparison.timeBuilds(out);
            }
            comparison.prepare(threads);
            if (out != null) {
                comparison.measure(referee, out);
            }
        }
        Progress.say(out == null ? "the cache is ready" : "results are in " + out.path());
    }
}
