package dev.rangebox.benchmarks.report;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns result files into a summary, the tables of all cells, and a chart. */
public final class Report {
    private static final String HELP = """
            Usage: ./benchmark report [OPTIONS]

            Prints the summary, and writes summary.md, cells.md and time-against-hits.svg.
              --in LIST   result files, with commas; a later figure replaces an earlier one
                          (lucene.csv and http.csv in benchmarks/target)
              --out DIR   where to write (benchmarks/target/report)
            """;

    private Report() {}

    public static void main(String[] args) throws Exception {
        Options.launch(HELP, args, Report::run);
    }

    /** Runs as {@link #main} does, but throws on a usage mistake. */
    public static void run(String... args) throws IOException {
        run(new Options(HELP, args));
    }

    private static void run(Options options) throws IOException {
        List<Path> usual = Stream.of("lucene.csv", "http.csv")
                .map(ResultFile::inTarget)
                .filter(Files::exists)
                .toList();
        List<Result> results = new ArrayList<>();
        for (Path file : options.list("in", usual, Path::of)) {
            results.addAll(Result.read(file));
        }
        if (results.isEmpty()) {
            throw new UsageException("no results: run ./benchmark lucene or http first, or name a file with --in");
        }
        Figures figures = new Figures(results);
        Path folder = Files.createDirectories(options.text("out").map(Path::of).orElse(ResultFile.inTarget("report")));
        String summary = new Headlines(figures).toMarkdown()
                + new Overview(figures).toMarkdown()
                + new HttpTables(figures).toMarkdown();
        Files.writeString(folder.resolve("summary.md"), summary);
        Files.writeString(
                folder.resolve("cells.md"),
                "# Every cell\n\nMicroseconds a query in Lucene; the fastest peer is in bold. Hits are the mean number of"
                        + " points in the boxes.\n\n" + CellTables.toMarkdown(figures));
        Optional<String> chart = Chart.draw(figures);
        if (chart.isPresent()) {
            Files.writeString(folder.resolve("time-against-hits.svg"), chart.get());
        }
        System.out.print(summary);
        Progress.say("the report is in " + folder);
    }
}
