package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How far a sum may differ: by 1e-12 of the summed magnitudes. Elasticsearch itself tells those for each bucket, when
 * each sum that may round is given a sibling over the absolute values. A spread may differ by as much of the mean
 * square, and a centroid by as much of a half circle.
 */
final class Rounding {
    private static final double TOLERANCE = 1e-12;
    private static final String SIBLING = "-magnitude";
    private static final List<String> SUMS = List.of("sum", "avg", "stats", "extended_stats");
    private static final double HALF_CIRCLE = 180;
    private static final double MOST_SIGMAS = 3;
    private static final Pattern SPREAD = Pattern.compile("(.*)/(sum_of_squares|variance|std_deviation)\\w*(/\\w+)?");

    private Rounding() {}

    /** The column of a metric whose sum depends on the order of its terms, or null for any other aggregation. */
    static Column inexactColumn(JsonNode aggregation) {
        String type = aggregation.fieldNames().next();
        if (!SUMS.contains(type)) {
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
            if (aggregation.has("weighted_avg")) {
                copy.withObject("/aggs").set(name + SIBLING, obj("stats", aggregation.at("/weighted_avg/value")));
            }
            Column column = inexactColumn(aggregation);
            String type = aggregation.fieldNames().next();
            JsonNode missing = aggregation.get(type).get("missing");
            // A fraction in the place of a missing value makes any sum round.
            if (column != null || (SUMS.contains(type) && missing != null && missing.asDouble() % 1 != 0)) {
                ObjectNode options =
                        obj("field", column == null ? aggregation.get(type).get("field") : column.magnitudeField());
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
        String number = path.replace("_as_string", "");
        JsonNode one = expected.at(number);
        JsonNode other = actual.at(number);
        if (Stream.of(one, other).anyMatch(node -> node.isMissingNode() || node.isNull()) || one.equals(other)) {
            return false;
        }
        // Where the magnitudes overflow, the order decides whether the sum does.
        double room = room(number, expected, magnitudes);
        return room == Double.POSITIVE_INFINITY || Math.abs(one.asDouble() - other.asDouble()) <= room;
    }

    /** How far the number at a path may differ. It is negative if that is no sum. */
    private static double room(String number, JsonNode expected, JsonNode magnitudes) {
        if (number.matches(".*/location/(lat|lon)")) {
            return TOLERANCE * HALF_CIRCLE;
        }
        Matcher spread = SPREAD.matcher(number);
        if (spread.matches()) {
            JsonNode stats = expected.at(spread.group(1));
            double squares = stats.path("sum_of_squares").asDouble();
            double variance = 2 * TOLERANCE * squares / stats.path("count").asDouble();
            return switch (spread.group(2)) {
                case "sum_of_squares" -> TOLERANCE * squares;
                case "variance" -> variance;
                default -> MOST_SIGMAS * Math.sqrt(variance);
            };
        }
        int slash = number.lastIndexOf('/');
        String part = number.substring(slash + 1);
        JsonNode sibling = magnitudes.at(number.substring(0, Math.max(0, slash)) + SIBLING);
        if (part.equals("value") && sibling.has("max")) {
            // A weighted average, beside the stats of its values.
            return TOLERANCE
                    * Math.max(
                            -sibling.get("min").asDouble(), sibling.get("max").asDouble());
        }
        boolean summed = List.of("value", "sum", "avg").contains(part) && sibling.hasNonNull(part);
        if (!summed) {
            return -1;
        }
        double magnitude = sibling.get(part).asDouble();
        return Double.isFinite(magnitude) ? TOLERANCE * Math.abs(magnitude) : Double.POSITIVE_INFINITY;
    }
}
