package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The comparison of the twins lets nothing through but rounding. */
class ComparingResponsesTest {
    @Test
    void everyDifferenceHasItsPath() {
        assertEquals(List.of(), Differences.between(obj("a", List.of(1)), obj("a", List.of(1))));
        assertEquals(List.of("/a/1"), Differences.between(obj("a", List.of(1)), obj("a", List.of(1, 2))));
        assertEquals(List.of("/a~1b"), Differences.between(obj("a/b", 0.0), obj("a/b", -0.0)));
        assertEquals(List.of(""), Differences.between(obj("a", 1, "b", 2), obj("b", 2, "a", 1)));
        assertEquals(List.of(""), Differences.between(obj("a", 1), obj("a", 1, "b", 2)));
    }

    @Test
    void onlySumsThatMayRoundAreGivenRoom() {
        JsonNode sums = obj("x", obj("sum", obj("field", "ratio")), "y", obj("sum", obj("field", "delay")));
        JsonNode siblings = Rounding.withMagnitudes(obj("aggs", sums)).get("aggs");
        assertEquals(3, siblings.size());
        assertEquals("abs_ratio", siblings.at("/x-magnitude/sum/field").asText());

        JsonNode magnitudes = obj("x-magnitude", obj("sum", 1e6, "max", 1e6));
        assertTrue(Rounding.explains("/x/sum", stats(1), stats(1 + 1e-7), magnitudes));
        assertFalse(Rounding.explains("/x/sum", stats(1), stats(1 + 1e-5), magnitudes));
        assertFalse(Rounding.explains("/x/max", stats(1), stats(1 + 1e-7), magnitudes));
        assertFalse(Rounding.explains("/x/sum", stats(1), stats(1 + 1e-7), obj()));
    }

    private static JsonNode stats(double value) {
        return obj("x", obj("sum", value, "max", value));
    }
}
