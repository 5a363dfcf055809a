package dev.rangebox.benchmarks.dashboards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
            String tables = run(node, "--case all --panels 1,15");
            for (Scenario scenario : Scenario.values()) {
                assertTrue(tables.contains("## " + Options.label(scenario) + "\n"), tables);
            }
            assertTrue(tables.lines().anyMatch(line -> line.matches("\\| 15 \\| latest.*× \\| 2 \\| 0 \\|")), tables);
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
    void aMissingIndexOrADifferentAnswerStopsTheRun() throws Exception {
        try (StubNode node = new StubNode()) {
            assertThrows(UsageException.class, () -> run(node, "--measure"));
            node.wrongWithTheBox = true;
            Exception failure = assertThrows(IllegalStateException.class, () -> run(node, "--case flights"));
            assertTrue(failure.getMessage().startsWith("answers differ"), failure.getMessage());
        }
    }
}
