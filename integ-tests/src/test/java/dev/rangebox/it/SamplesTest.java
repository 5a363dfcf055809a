package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Json;
import dev.rangebox.samples.Searches;
import dev.rangebox.samples.WebLogs;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The generated log lines are what the manual says, and the comparison of responses lets only rounding through. */
class SamplesTest {
    @Test
    void theLinesHaveTheirValuesAndWords() {
        WebLogs logs = new WebLogs(20_000);
        List<JsonNode> lines = IntStream.range(0, logs.lines())
                .mapToObj(line -> {
                    StringBuilder json = new StringBuilder();
                    logs.appendLine(json, line);
                    return Json.parse(json.toString());
                })
                .toList();
        Map.of("status", 7, "method", 4, "host", 100, "browser", 40, "version", 250, "system", 10)
                .forEach((field, values) -> assertEquals(
                        (long) values,
                        lines.stream().map(line -> line.get(field)).distinct().count(),
                        field));
        assertEquals(1 / 8.0, share(lines, "message", "cached"), 0.01);
        assertEquals(1 / 2000.0, share(lines, "message", "deadlock"), 0.0004);
        assertEquals(1 / 7.0, share(lines, "host", "web-0"), 0.015);
    }

    private static double share(List<JsonNode> lines, String field, String word) {
        return lines.stream()
                .mapToInt(line -> line.get(field).asText().contains(word) ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @Test
    void responsesAgreeOnlyWithinTheirTolerance() {
        assertTrue(Searches.agree(obj("took", 1, "a", List.of(1.0)), obj("took", 2, "a", List.of(1.0)), 0));
        assertTrue(Searches.agree(obj("a", 1.0), obj("a", 1 + 1e-13), 1e-11));
        assertFalse(Searches.agree(obj("a", 1.0), obj("a", 1 + 1e-13), 0));
        assertFalse(Searches.agree(obj("a", 100), obj("a", 101), 0.05));
        assertFalse(Searches.agree(obj("a", List.of(1)), obj("a", List.of(1, 2)), 0));
        assertFalse(Searches.agree(obj("a", 1), obj("b", 1), 0));
    }
}
