package dev.rangebox.benchmarks.dashboards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** Runs the dashboard benchmark at a tiny size against a stand-in for a node. No time is asserted. */
class DashboardBenchmarkTest {
    private static final int FLIGHTS = 120;

    @TempDir
    Path folder;

    private String run(StubNode node, String arguments) throws Exception {
        List<String> rows = new ArrayList<>(List.of(FlightFile.HEADER));
        for (int row = 0; row < FLIGHTS; row++) {
            rows.add(LocalDateTime.of(2001, 1, 1, 0, 0).plusDays(row / 3) + "," + row + ",500,ORD,ATL");
        }
        List<String> args = new ArrayList<>(List.of(arguments.split(" ", -1)));
        args.addAll(List.of("--documents", "200", "--rounds", "2", "--warm", "1", "--slice", "1", "--flights"));
        args.add(Files.write(folder.resolve("flights.csv"), rows).toString());
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Options options = new Options(DashboardBenchmark.HELP, args.toArray(String[]::new));
        new Steps(options, new PrintStream(printed, true, UTF_8)).run(node.uri());
        return printed.toString(UTF_8);
    }

    @Test
    void everyCaseIsLoadedOnceAndReported() throws Exception {
        try (StubNode node = new StubNode()) {
            assertEquals("", run(node, "--load --case all"));
            String tables = run(node, "--case all --panels 1,12 --chart " + folder.resolve("chart.svg"));
            for (Scenario scenario : Scenario.values()) {
                assertTrue(tables.contains("## " + scenario.label() + "\n"), tables);
            }
            assertTrue(
                    tables.lines().anyMatch(line -> line.matches("\\| 12 \\| Latest.*× \\| aggregations \\|")), tables);
            assertTrue(tables.contains("| whole-large |") && tables.contains("| auto-updated |"), tables);
            Document chart = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(folder.resolve("chart.svg").toFile());
            assertTrue(chart.getDocumentElement().getTextContent().contains("Latest line by country"));
            List<JsonNode> daily = IntStream.range(0, 20)
                    .mapToObj(day -> node.indices.get("auto-web-daily-" + day))
                    .flatMap(List::stream)
                    .toList();
            assertEquals(node.indices.get("auto-web"), daily);
            assertEquals(5 * daily.size(), node.indices.get("auto-web-large").size());
            assertEquals(FLIGHTS, node.indices.get("flights").size());
            List<String> dates = node.indices.get("tenfold").stream()
                    .map(flight -> flight.get("date").asText())
                    .toList();
            assertEquals(10 * FLIGHTS, dates.size());
            assertEquals(dates.stream().sorted().toList(), dates);
            assertEquals(8, node.indices.get("eight-axes").getFirst().size());
        }
    }

    @Test
    void aMissingIndexOrADifferentAnswerFailsTheRun() throws Exception {
        try (StubNode node = new StubNode()) {
            assertThrows(UsageException.class, () -> run(node, "--measure"));
            node.wrongWithTheBox = true;
            Exception failure = assertThrows(IllegalStateException.class, () -> run(node, "--case flights"));
            assertTrue(failure.getMessage().startsWith("answers differ"), failure.getMessage());
        }
    }
}
