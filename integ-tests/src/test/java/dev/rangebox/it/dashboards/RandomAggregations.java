package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.dashboards.Column.Kind;
import dev.rangebox.nodes.Json;
import java.util.ArrayList;
import java.util.List;

/**
 * Draws trees of Elasticsearch's own aggregations over the fields of a box.
 *
 * <p>No order and no pipeline depends on a sum that may differ by rounding, so all else in a response must be equal.
 */
final class RandomAggregations {
    /** About the most buckets of a tree. It keeps the responses small. */
    private static final int BUCKETS = 700;

    private static final int MOST_DEPTH = 4;

    private final Dice dice;
    private final Setup setup;
    private final RandomFilters filters;
    private final RandomMetrics metrics;
    private int names;

    /** A bucket aggregation without its children, and about how many buckets it makes. */
    private record Buckets(String type, ObjectNode options, int count) {}

    RandomAggregations(Dice dice, Setup setup, RandomFilters filters) {
        this.dice = dice;
        this.setup = setup;
        this.filters = filters;
        this.metrics = new RandomMetrics(dice, setup, filters);
    }

    ObjectNode trees() {
        names = 0;
        ObjectNode all = obj();
        do {
            if (dice.oneIn(6)) {
                all.set(name(), metrics.any());
            } else {
                addTree(all, BUCKETS, 1);
            }
        } while (dice.oneIn(4));
        if (dice.oneIn(15)) {
            all.set(name(), stranger());
        }
        return all;
    }

    private String name() {
        return "a" + names++;
    }

    /** An aggregation that no box answers. */
    private JsonNode stranger() {
        if (setup.traits.contains(Setup.Trait.NESTED)) {
            return obj("nested", obj("path", "parts"), "aggs", obj("sizes", obj("sum", obj("field", "parts.size"))));
        }
        return Json.of(dice.any(
                obj("terms", obj("field", "other")),
                obj("percentiles", obj("field", "unmapped", "missing", 1)),
                obj("top_hits", obj("size", 1, "sort", "_doc")),
                obj("global", obj(), "aggs", obj(name(), metrics.any()))));
    }

    private void addTree(ObjectNode siblings, int room, int depth) {
        Buckets buckets = depth == 1 && dice.oneIn(10) ? composite() : buckets(room);
        ObjectNode children = obj();
        if (depth < MOST_DEPTH && room / buckets.count() >= 3 && dice.below(5) < 2) {
            addTree(children, room / buckets.count(), depth + 1);
        }
        List<String> paths = new ArrayList<>(List.of("_count"));
        for (JsonNode metric : dice.several(0, 2, metrics::any)) {
            String name = name();
            children.set(name, metric);
            paths.addAll(metrics.exactPaths(name, metric));
        }
        if (buckets.type().equals("terms")) {
            order(buckets.options(), paths);
        }
        if (buckets.type().endsWith("histogram")) {
            if (buckets.options().path("min_doc_count").asInt() == 0 && dice.oneIn(3)) {
                String pipeline = dice.among(List.of("cumulative_sum", "serial_diff"));
                children.set(name(), obj(pipeline, obj("buckets_path", dice.among(paths))));
            } else if (dice.oneIn(5)) {
                order(buckets.options(), paths);
            }
        }
        String name = name();
        ObjectNode tree = obj(buckets.type(), buckets.options());
        dice.maybe(15, tree, "meta", obj("panel", name));
        siblings.set(name, children.isEmpty() ? tree : tree.set("aggs", children));
        if (!List.of("filter", "missing", "composite").contains(buckets.type()) && dice.oneIn(8)) {
            Object pipeline = dice.any("max_bucket", "min_bucket", "avg_bucket", "sum_bucket", "stats_bucket");
            siblings.set(name(), obj(pipeline, obj("buckets_path", name + ">" + dice.among(paths))));
        }
    }

    private void order(ObjectNode options, List<String> paths) {
        if (!dice.oneIn(4)) {
            List<JsonNode> keys = dice.several(
                    1,
                    dice.oneIn(4) ? 2 : 1,
                    () -> obj(dice.oneIn(5) ? "_key" : dice.among(paths), dice.any("asc", "desc", "desc")));
            options.set("order", Json.of(keys.size() == 1 ? keys.getFirst() : keys));
        }
    }

    private Buckets buckets(int room) {
        while (true) {
            Column column =
                    dice.oneIn(4) ? Column.TIME : dice.among(dice.oneIn(8) ? setup.columns() : setup.dimensions);
            Buckets buckets = dice.oneIn(7)
                    ? filtered()
                    : switch (column.kind) {
                        case DATE ->
                            dice.oneIn(6)
                                    ? ranges("date_range", column)
                                    : dice.oneIn(15) ? terms(column) : dates(column);
                        case NUMBER ->
                            dice.oneIn(3) ? terms(column) : dice.oneIn(2) ? histogram(column) : ranges("range", column);
                        case PLACE -> grid(column);
                        default -> terms(column);
                    };
            if (buckets.count() <= room) {
                if (buckets.options().has("field") && !buckets.options().has("missing")) {
                    dice.maybe(40, buckets.options(), "field", "unmapped");
                }
                return buckets;
            }
        }
    }

    private Buckets composite() {
        ObjectNode options = new RandomComposites(dice, setup, filters).page();
        return new Buckets("composite", options, options.get("size").asInt());
    }

    private Buckets filtered() {
        if (dice.oneIn(5)) {
            return new Buckets("missing", obj("field", filters.name(dice.among(setup.columns()))), 1);
        }
        if (dice.oneIn(3)) {
            return new Buckets("filter", (ObjectNode) filters.clause(1), 1);
        }
        List<JsonNode> clauses = dice.several(1, 3, () -> dice.oneIn(8) ? obj("match_all", obj()) : filters.clause(1));
        ObjectNode named = obj();
        clauses.forEach(clause -> named.set("f" + (clauses.size() - named.size()), clause));
        ObjectNode options = obj("filters", dice.oneIn(4) ? clauses : named);
        dice.maybe(5, options, "other_bucket", true);
        dice.maybe(8, options, "other_bucket_key", "rest");
        dice.maybe(8, options, "keyed", false);
        return new Buckets("filters", options, clauses.size() + 1);
    }

    private Buckets terms(Column column) {
        int size = dice.among(List.of(1, 3, 3, 5, 10, 10, 100));
        ObjectNode options = obj("field", filters.name(column), "size", size);
        dice.maybe(3, options, "shard_size", size, size + 2, 25, 1000);
        dice.maybe(3, options, "show_term_doc_count_error", true);
        dice.maybe(
                5,
                options,
                "missing",
                column.draw(dice),
                column.kind == Kind.KEYWORD ? "__missing__" : column.draw(dice));
        dice.maybe(5, options, "min_doc_count", 0, 0, 1, 2, 20);
        dice.maybe(15, options, "shard_min_doc_count", 2, 10);
        dice.maybe(15, options, "collect_mode", "breadth_first", "depth_first");
        if (column.kind == Kind.KEYWORD) {
            dice.maybe(20, options, "execution_hint", "map", "global_ordinals");
            dice.maybe(15, options, "exclude", List.of(column.draw(dice)), ".*1.*");
        }
        return new Buckets("terms", options, size);
    }

    private Buckets dates(Column column) {
        record Interval(String kind, String length, double days) {}
        Interval interval = dice.among(List.of(
                new Interval("calendar", "1h", 1 / 24.0),
                new Interval("calendar", "1d", 1),
                new Interval("calendar", "day", 1),
                new Interval("calendar", "1w", 7),
                new Interval("calendar", "1M", 30),
                new Interval("calendar", "quarter", 90),
                new Interval("calendar", "1y", 100),
                new Interval("fixed", "450m", 0.3),
                new Interval("fixed", "12h", 0.5),
                new Interval("fixed", "3d", 3),
                new Interval("fixed", "7d", 7),
                new Interval("fixed", "30d", 30)));
        ObjectNode options = obj("field", filters.name(column), interval.kind() + "_interval", interval.length());
        dice.maybe(2, options, "time_zone", filters.zone());
        dice.maybe(2, options, "min_doc_count", 1, 1, 0, 30);
        dice.maybe(6, options, "offset", "+6h", "-90m", "1d");
        dice.maybe(10, options, "keyed", true);
        dice.maybe(12, options, "missing", "2021-03-01T00:00:00Z");
        if (dice.oneIn(3)) {
            JsonNode bounds = obj(
                    "min",
                    Column.time(dice, dice.fraction() / 2 - 0.1),
                    "max",
                    Column.time(dice, 0.6 + dice.fraction() / 2));
            options.set(dice.oneIn(3) ? "hard_bounds" : "extended_bounds", bounds);
        } else if (!options.has("missing")) {
            dice.maybe(6, options, "format", "yyyy-MM-dd HH:mm", "epoch_millis");
        }
        // An hourly histogram is too large for any children, but must be drawn.
        return new Buckets("date_histogram", options, Math.min(BUCKETS, (int) (Column.DAYS / interval.days()) + 1));
    }

    private Buckets histogram(Column column) {
        double scale = column == Column.BYTES ? 1e8 : column == Column.HALF || column == Column.WILD ? 0.1 : 5;
        double interval = scale * dice.among(List.of(1.0, 2.5, 6.0, 20.0));
        ObjectNode options = obj("field", column.field, "interval", interval);
        dice.maybe(4, options, "offset", interval / 3, -1);
        dice.maybe(10, options, "keyed", true);
        dice.maybe(10, options, "missing", 7);
        if (List.of(Column.BIG, Column.WILD, Column.HALF).contains(column)) {
            // The empty buckets between the extremes would be past counting.
            options.put("min_doc_count", 1);
        } else {
            dice.maybe(3, options, "min_doc_count", 1, 5);
        }
        dice.maybe(
                4,
                options,
                dice.oneIn(2) ? "hard_bounds" : "extended_bounds",
                obj("min", -2 * interval, "max", 4.5 * interval));
        return new Buckets("histogram", options, (int) (100 * scale / interval));
    }

    /** The ranges may overlap, be empty, and come in any order. */
    private Buckets ranges(String type, Column column) {
        List<ObjectNode> ranges = dice.several(1, 4, () -> {
            ObjectNode range = obj();
            for (String end : List.of("from", "to")) {
                if (!dice.oneIn(3)) {
                    range.set(end, Json.of(column.draw(dice)));
                } else if (column.kind == Kind.NUMBER) {
                    dice.maybe(4, range, end, end.equals("to") ? "Infinity" : "-Infinity");
                } else {
                    dice.maybe(3, range, end, "2021-03-14||" + dice.any("/d", "+1M/M", "-2w"));
                }
            }
            dice.maybe(5, range, "key", name());
            return range;
        });
        ObjectNode options = obj("field", filters.name(column), "ranges", ranges);
        dice.maybe(4, options, "keyed", true);
        dice.maybe(10, options, "missing", column.draw(dice));
        if (column.kind == Kind.DATE) {
            dice.maybe(3, options, "time_zone", filters.zone());
        }
        return new Buckets(type, options, ranges.size());
    }

    private Buckets grid(Column column) {
        boolean tiles = dice.oneIn(2);
        int size = dice.among(List.of(3, 10, 200));
        Object precision = tiles ? dice.any(0, 1, 3, 6, 29) : dice.any(1, 2, 3, 12);
        ObjectNode options = obj("field", column.field, "precision", precision, "size", size);
        dice.maybe(4, options, "shard_size", size, size + 5);
        dice.maybe(3, options, "bounds", filters.corners());
        return new Buckets(tiles ? "geotile_grid" : "geohash_grid", options, size);
    }
}
