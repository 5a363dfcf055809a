package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.dashboards.Column.Kind;
import dev.rangebox.nodes.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Draws queries, mostly over the dimensions of a box, nested as Kibana, Grafana and {@code query_string} nest them. */
final class RandomFilters {
    private final Dice dice;
    private final Setup setup;
    private final List<Column> dimensions;

    /** A {@code range_box} query, and the {@code bool} that matches the same. */
    record Explicit(JsonNode box, JsonNode plain) {}

    RandomFilters(Dice dice, Setup setup) {
        this.dice = dice;
        this.setup = setup;
        this.dimensions = setup.dimensions;
    }

    /** Nearly always a time range, with up to three further clauses. */
    JsonNode query() {
        List<JsonNode> clauses = new ArrayList<>(dice.several(0, dice.between(1, 3), () -> clause(2)));
        if (dice.oneIn(12)) {
            return clauses.size() == 1 ? clauses.getFirst() : obj("bool", obj("must", clauses));
        }
        JsonNode time = obj("range", obj(name(Column.TIME), timeBounds()));
        if (dice.oneIn(4)) {
            String text = dice.oneIn(3) ? "*" : text(2);
            JsonNode lucene = obj("query_string", obj("query", text, "analyze_wildcard", true));
            return obj("bool", obj("filter", List.of(time, lucene)));
        }
        List<JsonNode> excluded = dice.oneIn(3) ? dice.several(1, 2, () -> clause(1)) : List.of();
        List<JsonNode> filters = new ArrayList<>(List.of(kibana(clauses, List.of()), time));
        if (dice.oneIn(4)) {
            filters.addFirst(obj("match_all", obj()));
        }
        return kibana(filters, excluded);
    }

    private static JsonNode kibana(List<JsonNode> filter, List<JsonNode> mustNot) {
        return obj("bool", obj("must", List.of(), "filter", filter, "should", List.of(), "must_not", mustNot));
    }

    /** A condition on one dimension or any other clause, or so many levels of {@code bool} above such conditions. */
    JsonNode clause(int depth) {
        if (dice.oneIn(7)) {
            return dice.among(List.of(AnyClause.values())).draw(dice, setup);
        }
        Column column = dice.among(dimensions);
        if (depth == 0 || dice.oneIn(2)) {
            return condition(column);
        }
        return switch (dice.below(9)) {
            case 0, 1, 2 ->
                obj("bool", obj("should", dice.several(1, 3, () -> condition(column)), "minimum_should_match", 1));
            case 3 -> obj("bool", obj("must_not", clause(depth - 1)));
            case 4 -> kibana(dice.several(0, 2, () -> clause(depth - 1)), List.of());
            case 5 -> obj("constant_score", obj("filter", clause(depth - 1)));
            case 6 -> obj("query_string", obj("query", text(depth - 1)));
            // Beside a filter, a should is optional unless it is told otherwise.
            case 7 -> obj("bool", obj("filter", condition(column), "should", clause(depth - 1)));
            default -> {
                ObjectNode bool = obj("should", dice.several(2, 3, () -> clause(depth - 1)));
                dice.maybe(3, bool, "minimum_should_match", 0, 1, 2, "50%");
                yield obj("bool", bool);
            }
        };
    }

    private JsonNode condition(Column column) {
        String field = name(column);
        if (dice.oneIn(8)) {
            return obj("exists", obj("field", field));
        }
        if (column.kind == Kind.PLACE) {
            return obj("geo_bounding_box", obj(field, corners()));
        }
        if (column.kind == Kind.DATE || dice.oneIn(column.kind == Kind.NUMBER ? 2 : 8)) {
            return obj("range", obj(field, bounds(column)));
        }
        Object value = value(column);
        if (column.kind == Kind.KEYWORD && dice.oneIn(5)) {
            ObjectNode prefix = obj("value", prefix(value));
            dice.maybe(5, prefix, "case_insensitive", true);
            return obj("prefix", obj(field, prefix));
        }
        return dice.oneIn(2)
                ? obj("terms", obj(field, values(column)))
                : obj(dice.any("term", "match", "match_phrase"), obj(field, value));
    }

    private String prefix(Object value) {
        int[] characters = value.toString().codePoints().toArray();
        return new String(characters, 0, dice.below(characters.length + 1));
    }

    /** Now and then a value that no document has, or one that the field must round or expand. */
    private Object value(Column column) {
        if (!dice.oneIn(10)) {
            return column.draw(dice);
        }
        return switch (column.kind) {
            case KEYWORD -> "absent";
            case IP -> dice.any("192.0.2.0/26", "2001:db8::/32", "::ffff:192.0.2.8", "198.51.100.1");
            case NUMBER -> dice.any(0, "-0.0", 0.5, "200");
            case BOOLEAN -> "false";
            default -> column.draw(dice);
        };
    }

    private List<Object> values(Column column) {
        return dice.several(dice.oneIn(20) ? 0 : 1, dice.oneIn(8) ? 40 : 5, () -> value(column));
    }

    String name(Column column) {
        return column == Column.TIME && dice.oneIn(12) ? "when" : column.field;
    }

    private ObjectNode bounds(Column column) {
        if (column.kind == Kind.DATE) {
            return timeBounds();
        }
        Object from = column.draw(dice);
        Object to = column.draw(dice);
        boolean ascending = from instanceof Number low
                ? low.doubleValue() <= ((Number) to).doubleValue()
                : from.toString().compareTo(to.toString()) <= 0;
        ObjectNode bounds = obj();
        if (!dice.oneIn(3)) {
            bounds.set(dice.oneIn(2) ? "gt" : "gte", Json.of(ascending ? from : to));
        }
        if (!dice.oneIn(3)) {
            bounds.set(dice.oneIn(2) ? "lt" : "lte", Json.of(ascending ? to : from));
        }
        return bounds;
    }

    private ObjectNode timeBounds() {
        double start = dice.fraction() * 0.6 - 0.1;
        long from = Column.time(dice, start);
        long to = Column.time(dice, start + (dice.oneIn(10) ? 0.01 : 0.3 + dice.fraction()));
        String lower = Instant.ofEpochMilli(from).toString();
        String upper = Instant.ofEpochMilli(to).toString();
        return switch (dice.below(6)) {
            case 0, 1 -> obj("gte", lower, "lte", upper, "format", "strict_date_optional_time");
            case 2, 3 -> obj("gte", from, "lte", to, "format", "epoch_millis");
            case 4 -> obj("gt", lower + "||/d", "lt", upper + "||+1w/d", "time_zone", zone());
            default -> obj("gt", lower);
        };
    }

    Object zone() {
        return dice.any("UTC", "America/Chicago", "Europe/Berlin", "Asia/Kathmandu", "Australia/Lord_Howe", "-03:30");
    }

    /** A third of these cross the date line. */
    ObjectNode corners() {
        return obj(
                "top_left", obj("lat", dice.between(10, 90), "lon", dice.between(-180, 90)),
                "bottom_right", obj("lat", dice.between(-90, 0), "lon", dice.between(-90, 180)));
    }

    private String text(int depth) {
        if (depth > 0 && dice.oneIn(2)) {
            return "(" + text(depth - 1) + dice.any(" AND ", " AND ", " AND NOT ", " OR ", " ") + text(depth - 1) + ")";
        }
        Column column = dice.among(dimensions);
        String field = column.field;
        if (column.kind == Kind.PLACE || dice.oneIn(8)) {
            return dice.oneIn(2) ? "_exists_:" + field : field + ":*";
        }
        if (column.kind == Kind.DATE || (column.kind == Kind.NUMBER && dice.oneIn(2))) {
            return field + (dice.oneIn(2) ? ":[" + quoted(column) + " TO *]" : ":{* TO " + quoted(column) + "}");
        }
        if (column == Column.HOST && dice.oneIn(4)) {
            return field + ":web\\-1*";
        }
        return field + ":(" + String.join(" OR ", dice.several(1, 3, () -> quoted(column))) + ")";
    }

    private String quoted(Column column) {
        return "\"" + column.draw(dice) + "\"";
    }

    Explicit explicit() {
        ObjectNode ranges = obj();
        List<JsonNode> filters = new ArrayList<>();
        for (Column column : dice.several(1, 3, () -> dice.among(dimensions)).stream()
                .distinct()
                .toList()) {
            String field = name(column);
            if (column.kind == Kind.PLACE) {
                ranges.set(field, corners());
                filters.add(obj("geo_bounding_box", obj(field, ranges.get(field))));
            } else if (dice.oneIn(column.kind == Kind.DATE ? 10 : 2)) {
                ranges.set(field, obj("terms", values(column)));
                filters.add(obj("terms", obj(field, ranges.get(field).get("terms"))));
            } else {
                ranges.set(field, bounds(column));
                filters.add(obj("range", obj(field, ranges.get(field))));
            }
        }
        return new Explicit(
                obj("range_box", obj("field", "box", "ranges", ranges)),
                obj("constant_score", obj("filter", obj("bool", obj("filter", filters)))));
    }
}
