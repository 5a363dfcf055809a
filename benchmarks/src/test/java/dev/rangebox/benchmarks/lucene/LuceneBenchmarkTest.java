package dev.rangebox.benchmarks.lucene;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.report.Report;
import dev.rangebox.benchmarks.workload.BoxFitter;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Shape;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the comparison at a tiny size. It checks each peer's every answer itself; no time is asserted. */
class LuceneBenchmarkTest {
    @TempDir
    Path folder;

    private List<Result> run(String options, String... more) throws Exception {
        Path out = folder.resolve("lucene.csv");
        List<String> args = new ArrayList<>(List.of(("--warm 1 --round 1 --rounds 1 --boxes 8 " + options).split(" ")));
        args.addAll(List.of("--out", out.toString()));
        args.addAll(List.of(more));
        LuceneBenchmark.run(args.toArray(String[]::new));
        return Result.read(out);
    }

    @Test
    void theFullFormCoversEverythingAndMakesAReport() throws Exception {
        List<Result> results = run("--points 2500", "--flights", flights(2100).toString());

        assertEquals(labels(Peer.values()), distinct(results, Result::peer));
        assertEquals(
                labels(DataSet.values()),
                distinct(results, result -> result.cell().data()));
        assertEquals(
                labels(Layout.values()),
                distinct(results, result -> result.cell().layout()));
        assertEquals(Set.of(2, 3, 4), distinct(results, result -> result.cell().axes()));
        assertEquals(
                Set.of(250, 2100, 2500),
                distinct(results, result -> result.cell().points()));
        assertTrue(distinct(results, result -> result.cell().shape()).containsAll(labels(Shape.values())));
        assertTrue(distinct(results, result -> result.cell().work()).containsAll(labels(Work.values())));

        Report.run("--in", folder.resolve("lucene.csv").toString(), "--out", folder.toString());
        String summary = Files.readString(folder.resolve("summary.md"));
        for (String row : List.of("| count | shuffled |", "| build | 3-d |", "| `guaranteed` |", "rare term | 2-d |")) {
            assertTrue(summary.contains(row), row + " is missing from\n" + summary);
        }
        assertTrue(Files.readString(folder.resolve("cells.md")).contains("## 2,100 flights, 3-d, twenty segments"));
        var chart = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("time-against-hits.svg").toFile());
        // Five peers in the legend and in each of four count panels; four peers in each of four collect panels.
        assertEquals(5 + 4 * 5 + 4 * 4, chart.getElementsByTagName("polyline").getLength());
    }

    @Test
    void aCacheKeepsThePeersAndWritesRangeBoxAgainUnlessToldToKeepIt() throws Exception {
        String cells = "--points 2k --axes 2 --work count --shape slab --hits 10 --peers bkd,balanced";
        String cache = folder.resolve("cache").toString();
        run(cells, "--cache", cache);
        Path corpus;
        try (Stream<Path> corpora = Files.list(Path.of(cache))) {
            corpus = corpora.findFirst().orElseThrow();
        }
        Path inPeer = Files.createFile(corpus.resolve("bkd-2d-one/witness"));
        Path inRangeBox = Files.createFile(corpus.resolve("balanced-2d-one/witness"));

        run(cells + " --keep", "--cache", cache);
        assertTrue(Files.exists(inRangeBox));

        List<Result> results = run(cells, "--cache", cache);
        assertTrue(Files.exists(inPeer));
        assertFalse(Files.exists(inRangeBox));
        assertEquals(
                Set.of("size", "count"),
                distinct(results, result -> result.cell().work()));
    }

    @Test
    void otherStoresAreMeasuredAndReported() throws Exception {
        String cells = "--points 20k --axes 2 --work collect --shape slab --hits 1k --peers bool,bkd,balanced --append";
        run(cells + " --store niofs");
        List<Result> pages = run(cells + " --store cold").stream()
                .filter(result -> result.unit().equals(Result.PAGES))
                .toList();
        assertEquals(3, pages.size());
        assertTrue(pages.stream().allMatch(result -> result.value() >= 1 && result.value() < 200), pages.toString());

        Report.run("--in", folder.resolve("lucene.csv").toString(), "--out", folder.toString());
        String summary = Files.readString(folder.resolve("summary.md"));
        assertTrue(summary.contains("one segment, `niofs`") && summary.contains("## A cold page cache"), summary);
    }

    @Test
    void aWrongAnswerStopsTheRun() throws IOException {
        List<Question> boxes = new BoxFitter(DataSet.UNIFORM.columns(100, null)).fit(2, Shape.SQUARE, 10, 2);
        Cell cell = new Cell("uniform", 100, 2, "one", "count", "square", 10);
        Trial trial = new Trial(cell, Peer.BKD, (work, box) -> box.hits() + 1, Layout.ONE, Work.COUNT, boxes);
        String message =
                assertThrows(IllegalStateException.class, () -> trial.round(1)).getMessage();
        assertTrue(message.startsWith("wrong answer from bkd"), message);
    }

    @ParameterizedTest
    @CsvSource({
        "--sideways, unknown option --sideways",
        "--hits lots, --hits takes a positive number",
        "--peers quadtree, --peers takes [bool",
        "--axes 5, --axes takes",
        "--data flights, need --flights FILE",
        "--flights nowhere.csv, no flights file",
        "--parts everything, --parts takes",
        "--quick --axes 2, cannot be combined",
        "--keep, need --cache DIR"
    })
    void aMistakeIsNamed(String options, String expected) {
        String message =
                assertThrows(Options.UsageException.class, () -> run(options)).getMessage();
        assertTrue(message.contains(expected), message);
    }

    /** Made-up rows in the format of the flights, with as heavy ties. */
    private Path flights(int rows) throws IOException {
        Random random = new Random(7);
        List<String> lines = new ArrayList<>(List.of("date,delay,distance,origin,destination"));
        for (int row = 0; row < rows; row++) {
            LocalDateTime date = LocalDateTime.of(2001, 1, 1, 0, 0).plusMinutes(row / 3 * 7L);
            lines.add(date + "," + (random.nextInt(20) - 5) + "," + 100 * random.nextInt(30) + ",AAA,BBB");
        }
        return Files.write(folder.resolve("flights.csv"), lines);
    }

    private static Set<String> labels(Enum<?>[] constants) {
        return Arrays.stream(constants).map(Options::label).collect(Collectors.toSet());
    }

    private static <T> Set<T> distinct(List<Result> results, Function<Result, T> part) {
        return results.stream().map(part).collect(Collectors.toSet());
    }
}
