package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Random;

/** Random aggregations on {@link RewriteTwins}, from every family that a node without modules has. */
final class RewriteAggregations extends Draws {

    private static final List<String> NUMBERS = List.of("b", "c", "h", "o.n");
    private static final List<String> DATES = List.of("when", "@timestamp");

    private final RewriteRequests queries;

    RewriteAggregations(Random random, RewriteRequests queries) {
        super(random);
        this.queries = queries;
    }

    /** The body of {@code aggs}. */
    ObjectNode any() {
        ObjectNode all = obj("it", oneIn(5) ? onlyAtTheTop() : aggregation(2));
        if (oneIn(5)) {
            all.set("other", aggregation(1));
        }
        if (oneIn(12)) {
            JsonNode counts = obj("buckets_path", "_count");
            JsonNode inside = obj("running", obj(pick(List.of("cumulative_sum", "serial_diff")), counts));
            all.set("series", obj("histogram", obj("field", "h", "interval", 10), "aggs", inside));
            all.set("beside", obj(pick(List.of("max_bucket", "stats_bucket")), obj("buckets_path", "series>_count")));
        }
        return all;
    }

    private ObjectNode aggregation(int depth) {
        if (depth == 0 || oneIn(5)) {
            return metric();
        }
        ObjectNode buckets = oneIn(3) ? otherBuckets() : dashboardBuckets();
        return oneIn(2) ? buckets : buckets.set("aggs", obj("sub", aggregation(depth - 1)));
    }

    private ObjectNode onlyAtTheTop() {
        JsonNode source = pick(List.of(
                obj("terms", obj("field", pick(List.of("h", "a", "tag")))),
                obj("date_histogram", obj("field", pick(DATES), "fixed_interval", "5d"))));
        ObjectNode top = pick(List.of(
                obj("global", obj()),
                obj("composite", obj("sources", List.of(obj("key", source)))),
                obj("random_sampler", obj("probability", 0.3, "seed", 1, "shard_seed", 2)),
                obj("sampler", obj("shard_size", 30)),
                obj("diversified_sampler", obj("shard_size", 30, "field", "tag", "max_docs_per_value", 4)),
                obj("variable_width_histogram", obj("field", "c", "buckets", 4))));
        return top.set("aggs", obj("sub", aggregation(random.nextInt(2))));
    }

    /** Some of these have a bucket that holds every document, which Elasticsearch counts from the query alone. */
    private ObjectNode dashboardBuckets() {
        return switch (random.nextInt(7)) {
            case 0, 1 -> obj("terms", terms());
            case 2 -> {
                ObjectNode dates = obj("field", pick(DATES), "min_doc_count", random.nextInt(2));
                dates.put("calendar_interval", pick(List.of("week", "month", "year")));
                yield obj("date_histogram", oneIn(3) ? dates.put("time_zone", "Asia/Kolkata") : dates);
            }
            case 3 -> obj("histogram", obj("field", pick(NUMBERS), "interval", pick(List.of(7, 100))));
            case 4 -> obj("filters", obj("filters", some(1, 3, this::filter), "other_bucket", oneIn(4)));
            case 5 -> obj("filter", filter());
            default -> obj("range", obj("field", pick(NUMBERS), "ranges", ranges(1)));
        };
    }

    private JsonNode terms() {
        ObjectNode terms = obj("field", oneIn(2) ? "tag" : pick(NUMBERS), "size", pick(List.of(2, 10)));
        return terms.setAll(pick(List.of(
                obj(),
                obj(),
                obj("order", obj("_key", "desc")),
                obj("collect_mode", "breadth_first"),
                obj("min_doc_count", 0),
                obj("missing", 3))));
    }

    private JsonNode filter() {
        return oneIn(3) ? obj("match_all", obj()) : queries.leaf();
    }

    private List<JsonNode> ranges(long unit) {
        return oneIn(2) ? List.of(obj("from", -unit)) : List.of(obj("to", 20 * unit), obj("from", 10 * unit));
    }

    private ObjectNode otherBuckets() {
        JsonNode parents = obj("back", obj("reverse_nested", obj()), "x", obj("max", obj("field", "parts.x")));
        return pick(List.of(
                obj(
                        "date_range",
                        obj("field", pick(DATES), "format", "epoch_millis", "ranges", ranges(RewriteTwins.DAY))),
                obj("missing", obj("field", pick(NUMBERS))),
                obj("rare_terms", obj("field", "h", "max_doc_count", 2)),
                obj("significant_terms", obj("field", "tag", "min_doc_count", 1)),
                obj("geotile_grid", obj("field", "place", "precision", 1)),
                obj("geohash_grid", obj("field", "place", "precision", 1, "size", 5)),
                obj("geo_distance", obj("field", "place", "origin", "0,0", "ranges", ranges(400_000))),
                obj("filter", filter(), "aggs", obj("parts", obj("nested", obj("path", "parts"), "aggs", parents)))));
    }

    private ObjectNode metric() {
        JsonNode field = obj("field", pick(NUMBERS));
        return switch (random.nextInt(8)) {
            case 0 -> obj("top_hits", obj("size", 2, "_source", false).setAll(oneIn(2) ? obj() : queries.fetch()));
            case 1 -> obj(pick(List.of("percentiles", "median_absolute_deviation", "extended_stats")), field);
            case 2 -> obj(pick(List.of("geo_bounds", "geo_centroid")), obj("field", "place"));
            case 3 -> obj("weighted_avg", obj("value", field, "weight", obj("field", "h")));
            case 4 -> obj(pick(List.of("min", "max", "cardinality")), obj("field", pick(List.of("a", "when"))));
            default -> obj(pick(List.of("min", "max", "sum", "avg", "stats", "value_count", "cardinality")), field);
        };
    }
}
