package dev.rangebox.benchmarks.http;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.ExecutionException;

/** Starts real nodes on loopback, measures indexing and requests over HTTP, and writes the figures to a CSV file. */
public final class HttpBenchmark {
    static final String HELP = """
            Usage: ./benchmark http [OPTIONS]

              --points N      uniform documents (10m)
              --axes N        dimensions of the box, and fields of a document: 2 (default), 3 or 4
              --shape LIST    square, slab (default), thin, needle, open
              --hits LIST     10, 1k, 100k, 1m (default), or any others
              --merge         merge to one segment before the queries; otherwise the segments stay as indexing left them
              --requests N    timed requests, each with its own box, for each form in each cell (300)
              --warm MILLIS   warm-up before the queries, and before the comparison with no plugin (40000)
              --one-node      leave out that comparison, which starts a second node
              --updates N     instead of all that, time plain requests during N updates a second, with a box and without
              --heap MB       each node's heap (4096)
              --out FILE      the results (benchmarks/target/http.csv)
              --append        add to that file
            """;

    private HttpBenchmark() {}

    public static void main(String[] args) throws Exception {
        Options.launch(HELP, args, HttpBenchmark::run);
    }

    private static void run(Options options) throws IOException, InterruptedException, ExecutionException {
        int heap = options.number("heap", 4096);
        HttpComparison comparison = new HttpComparison(options);
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            URI node = start(distribution, "benchmark", heap);
            if (options.has("updates")) {
                comparison.compareDuringUpdates(node, options.number("updates", 0));
            } else if (!options.has("one-node")) {
                try (Distribution bare = Distribution.install(Checkout.current())) {
                    bare.removePlugin();
                    comparison.compareWithoutBox(node, start(bare, "benchmark-no-plugin", heap));
                }
            }
            if (!options.has("updates")) {
                comparison.compareIndexing(node);
                comparison.compareQueries(node);
            }
        }
        Progress.say("results are in " + comparison.out().path());
    }

    private static URI start(Distribution distribution, String name, int heap) {
        Progress.say("starting the node " + name);
        return distribution.node(name).heapMegabytes(heap).start().uri();
    }
}
