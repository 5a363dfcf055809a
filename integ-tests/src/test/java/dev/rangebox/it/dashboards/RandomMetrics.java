package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.dashboards.Column.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Draws the aggregations that have no buckets, over the fields of a box. */
final class RandomMetrics {
    private static final Set<Column> NEVER_NEGATIVE = Set.of(Column.TIME, Column.OK, Column.STATUS, Column.BYTES);

    private final Dice dice;
    private final Setup setup;
    private final RandomFilters filters;

    RandomMetrics(Dice dice, Setup setup, RandomFilters filters) {
        this.dice = dice;
        this.setup = setup;
        this.filters = filters;
    }

    JsonNode any() {
        Column column = dice.among(setup.columns());
        if (column.kind == Kind.PLACE) {
            return of((String) dice.any("value_count", "geo_centroid", "geo_centroid", "geo_bounds"), column);
        }
        boolean numeric = column.kind == Kind.NUMBER || column.kind == Kind.DATE || column.kind == Kind.BOOLEAN;
        if (!numeric || dice.oneIn(5)) {
            return of((String) dice.any("value_count", "cardinality"), column);
        }
        Object type = dice.below(5) < 3
                ? dice.any("min", "max", "sum", "avg", "stats")
                : dice.any("extended_stats", "weighted_avg", "percentiles", "percentile_ranks", "top_hits");
        // Elasticsearch refuses an HDR histogram of negative values, which need not be seen often.
        boolean refused = type.toString().startsWith("percentile") && !NEVER_NEGATIVE.contains(column);
        return of(refused && !dice.oneIn(4) ? "extended_stats" : (String) type, column);
    }

    JsonNode of(String type, Column column) {
        return obj(
                type,
                switch (type) {
                    case "top_hits" -> hits(column);
                    case "weighted_avg" -> weighted(column);
                    default -> options(type, column);
                });
    }

    private ObjectNode field(Column column) {
        ObjectNode options = obj("field", dice.oneIn(30) ? "unmapped" : filters.name(column));
        if (column.kind != Kind.PLACE && !options.get("field").asText().equals("unmapped")) {
            dice.maybe(10, options, "missing", column.draw(dice));
        }
        return options;
    }

    private ObjectNode options(String type, Column column) {
        ObjectNode options = field(column);
        switch (type) {
            case "cardinality" -> dice.maybe(3, options, "precision_threshold", 0, 10, 100);
            case "extended_stats" -> dice.maybe(3, options, "sigma", 0.5, 3);
            case "geo_bounds" -> dice.maybe(2, options, "wrap_longitude", false, true);
            case "percentiles" -> options.setAll(obj("percents", List.of(0, 12.5, 50, 99.9, 100)));
            case "percentile_ranks" -> options.setAll(obj("values", List.of(0, 1, 50, 301, 1e6)));
            default -> {}
        }
        if (type.startsWith("percentile")) {
            options.set("hdr", obj("number_of_significant_value_digits", dice.any(0, 1, 2, 2, 3)));
            dice.maybe(4, options, "keyed", false);
        }
        if (column.kind == Kind.NUMBER && !type.equals("cardinality")) {
            dice.maybe(12, options, "format", "0.0");
        }
        return options;
    }

    private ObjectNode weighted(Column column) {
        List<Column> weights = setup.columns().stream()
                .filter(each -> each.kind == Kind.NUMBER && each.sumsExactly())
                .toList();
        ObjectNode weight = obj("field", weights.isEmpty() ? "unmapped" : dice.among(weights).field);
        ObjectNode value = obj("field", column.field);
        dice.maybe(3, weight, "missing", 2, 0.5);
        dice.maybe(3, value, "missing", 7, -1.5);
        ObjectNode options = obj("value", value, "weight", weight);
        dice.maybe(8, options, "format", "0.0");
        return options;
    }

    private ObjectNode hits(Column column) {
        ObjectNode first = obj("order", dice.any("asc", "desc", "desc"));
        dice.maybe(6, first, "missing", "_first", "_last", 3);
        dice.maybe(10, first, "mode", "min", "max");
        List<JsonNode> sort = new ArrayList<>(List.of(obj(filters.name(column), first)));
        if (dice.oneIn(3)) {
            sort.add(obj(dice.any("other", "_doc"), dice.any("asc", "desc")));
        }
        ObjectNode options = obj("size", dice.any(1, 1, 3), "sort", sort);
        dice.maybe(6, options, "from", 2);
        dice.maybe(2, options, "_source", false, List.of("message"));
        dice.maybe(3, options, "fields", List.of("other"));
        dice.maybe(6, options, "version", true);
        return options;
    }

    /** The values of a metric that do not depend on the order in which documents are added. */
    List<String> exactPaths(String name, JsonNode metric) {
        boolean exact = Rounding.inexactColumn(metric) == null;
        return switch (metric.fieldNames().next()) {
            case "stats", "extended_stats" ->
                List.of(name + "." + (exact ? dice.any("avg", "sum", "max") : dice.any("min", "count")));
            case "percentiles", "percentile_ranks" -> List.of(name + "[50.0]");
            case "weighted_avg", "top_hits", "geo_centroid", "geo_bounds" -> List.of();
            default -> exact ? List.of(name) : List.of();
        };
    }
}
