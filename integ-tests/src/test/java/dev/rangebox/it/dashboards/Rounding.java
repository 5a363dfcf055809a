package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;

/**
 * How far a sum may differ: by 1e-12 of the summed magnitudes. Elasticsearch itself tells those for each bucket, when
 * each sum that may round is given a sibling over the absolute values.
 */
final class Rounding {
    private static final double TOLERANCE = 1e-12;
    private static final String SIBLING = "-magnitude";

    private Rounding() {}

    /** The column of a metric whose sum depends on the order of its terms, or null for any other aggregation. */
    static Column inexactColumn(JsonNode aggregation) {
        String type = aggregation.fieldNames().next();
        if (!List.of("sum", "avg", "stats").contains(type)) {
            return null;
        }
        String field = aggregation.get(type).path("field").asText().replace("when", Column.TIME.field);
        return Stream.of(Column.values())
                .filter(column -> column.field.equals(field) && !column.sumsExactly())
                .findFirst()
                .orElse(null);
    }

    /** The same search, or part of one, with the siblings. */
    static ObjectNode withMagnitudes(JsonNode parent) {
        ObjectNode copy = parent.deepCopy();
        parent.path("aggs").forEachEntry((name, aggregation) -> {
            copy.withObject("/aggs").set(name, withMagnitudes(aggregation));
            Column column = inexactColumn(aggregation);
            if (column != null) {
                String type = aggregation.fieldNames().next();
                ObjectNode options = obj("field", column.magnitudeField());
                JsonNode missing = aggregation.get(type).get("missing");
                if (missing != null) {
                    options.setAll(obj("missing", missing.isNumber() ? Math.abs(missing.asDouble()) : missing));
                }
                copy.withObject("/aggs").set(name + SIBLING, obj(type, options));
            }
        });
        return copy;
    }

    /** Whether rounding explains what differs at a path, given the response to the search with the siblings. */
    static boolean explains(String path, JsonNode expected, JsonNode actual, JsonNode magnitudes) {
        String number = path.replaceFirst("_as_string$", "");
        if (!number.matches(".*/(value|sum|avg)")) {
            return false;
        }
        JsonNode magnitude = magnitudes.at(number.replaceFirst("/\\w+$", SIBLING + "$0"));
        JsonNode one = expected.at(number);
        JsonNode other = actual.at(number);
        if (Stream.of(magnitude, one, other).anyMatch(node -> node.isMissingNode() || node.isNull())
                || one.equals(other)) {
            return false;
        }
        // Where the magnitudes overflow, the order decides whether the sum does.
        return !Double.isFinite(magnitude.asDouble())
                || Math.abs(one.asDouble() - other.asDouble()) <= TOLERANCE * magnitude.asDouble();
    }
}
