package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;

/** Starts a real node on a data folder that is kept between runs, loads or measures, and prints Markdown tables. */
public final class DashboardBenchmark {
    static final String HELP = """
            Usage: ./benchmark dashboards [OPTIONS]

            Loads the indices that the data folder lacks, then measures them with the plugin as it is built now.

              --case LIST       what to load and measure, in this order, or all (whole).
                                The twelve panels on generated web logs, with automatic boxes:
                                  whole            the dashboard as it is opened
                                  whole-star       with Grafana's * in the search bar
                                  whole-click      after a click that filters by a host
                                  whole-word       with a word that an eighth of the lines have
                                  whole-rare       with a word that one line in 2,000 has
                                  whole-updated    after a random 5% were indexed again
                                  whole-daily      the same lines cut into 20 indices
                                  whole-large      five times as many lines in the same week
                                  whole-fresh      its first loads on a node that has just started; name it first
                                  whole-clients    eight clients that load it at once
                                  whole-t-digest   a median by t-digest, with range_box.answer_percentiles
                                  whole-build      the processor time and the bytes of building its boxes
                                  whole-learning   its panels before and while the node builds boxes unasked
                                The 15 panels on the flights, with automatic boxes:
                                  auto             once the boxes are built
                                  auto-updated     after a random 5% were indexed again
                                  auto-refresh     the first search after 100 updates and a refresh
                                  auto-hits        counts and pages of hits, with no aggregation
                                  auto-build       the processor time and the bytes of building
                                  auto-learning    before and while the node builds boxes unasked
                                  auto-steady      during 1,000 updates a second, and the time of indexing
                                The 15 panels with a mapped box:
                                  flights          the flights in file order, as indexing left them
                                  updated          the same, after a random 5% were indexed again
                                  tenfold          each minute's flights ten times over
                                  refresh          the first search after 100 updates and a refresh
                                  refresh-updated  the same, on top of the 5%
                                  small            10,000 flights, spread over the six months
                                  logs             50,000 skewed URLs, sizes that seldom repeat, times a little out of order
                                  shuffled         the flights in random order
                                  eight-axes       the flights with four more axes
                                  hits             counts and pages of hits, with no aggregation
                                  bytes            the size of the box, by its statistics
                                  indexing         time and size without and with the box; loads twice as it measures
                                Both kinds of box:
                                  points           counts of two and three ranges on 10 million points
                                  hostile          shapes of data and of requests on which a box could cost time
              --load            only load
              --measure         only measure
              --reload          delete the indices of these cases first, as after a change of the format
              --keep-boxes      use the automatic boxes that the last run built; otherwise they are built anew
              --data FOLDER     where the indices are kept (range-box-dashboards in the temporary folder)
              --flights FILE    CSV, perhaps gzipped, of date,delay,distance,origin,destination; read only to load
              --documents N     flights or log lines to load; the other indices keep their proportion (3m)
              --numbers-only    use mapped boxes on the flights that leave out the keywords
              --clients N       bulk clients; more than one interleave their batches (1)
              --panels LIST     numbers of the panels, as in the tables (all)
              --rounds N        timed rounds, each with new requests (9)
              --slice MILLIS    in a round, each side repeats its requests for at least this long (300)
              --warm MILLIS     the most warm-up for the first case; it ends sooner once both sides have settled (45000)
              --rewarm MILLIS   the same for each later case (as --warm)
              --limit SECONDS   for each case, start no round or batch after this long; the next load resumes
              --chart FILE      draw the panels of the case whole as SVG
              --heap MB         the node's heap (4096)
              --jvm OPTIONS     for the node's JVM, with spaces between them: a profiler, say
            """;

    private DashboardBenchmark() {}

    public static void main(String[] args) throws Exception {
        Options.launch(HELP, args, DashboardBenchmark::run);
    }

    private static void run(Options options) throws IOException, InterruptedException, ExecutionException {
        Steps steps = new Steps(options, System.out);
        Path data = options.text("data")
                .map(Path::of)
                .orElse(Path.of(System.getProperty("java.io.tmpdir"), "range-box-dashboards"));
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            Progress.say("starting a node on " + data);
            Node node = distribution
                    .node("dashboards")
                    .heapMegabytes(options.number("heap", 4096))
                    .jvmOptions(List.of(options.text("jvm").orElse("").split(" +", -1)))
                    .keepDataIn(data);
            if (!options.has("keep-boxes")) {
                Host.delete(node.data().resolve("range-box"));
            }
            // An index in a format that this build cannot read must not stand in the way of the others.
            node.startEvenIfRed();
            try {
                steps.run(node.uri());
            } finally {
                // In order, so that a profiler writes its file.
                node.stop();
            }
        }
    }
}
