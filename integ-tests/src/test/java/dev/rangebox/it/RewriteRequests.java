package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Random search requests on {@link RewriteTwins}, rich in ranges and in everything that could notice a rewrite. */
final class RewriteRequests extends Draws {

    private static final List<String> NUMBERS =
            List.of("a", "a", "b", "b", "c", "c", "h", "when", "also_a", "o.n", "@timestamp");

    /** Patterns and objects that cover a box and nothing else. */
    static final List<String> BOX_ALONE = List.of("wi*", "only", "only.*");

    /** Those that cover a box and other fields. */
    private static final List<String> PATTERNS = List.of("o", "o.*", "a*", "w*", "*e", "pa*", "*");

    private final RewriteAggregations aggregations;
    private int names;

    RewriteRequests(Random random) {
        super(random);
        this.aggregations = new RewriteAggregations(random, this);
    }

    /** The path after the index name. */
    String path() {
        return (oneIn(6) ? "-view" : "") + "/_search"
                + pick(List.of(
                        "",
                        "",
                        "",
                        "?request_cache=false",
                        "?request_cache=true",
                        "?search_type=dfs_query_then_fetch"));
    }

    ObjectNode search() {
        ObjectNode request =
                oneIn(3) ? obj("query", box(), "sort", sort()) : obj("query", oneIn(4) ? scoredBox() : query(2));
        request.put("size", pick(List.of(0, 0, 1, 5, 10, 10, 40))).put("_source", false);
        for (int i = pick(List.of(0, 1, 1, 2, 2, 3, 4)); i > 0; i--) {
            request.setAll(option());
        }
        return request;
    }

    private ObjectNode option() {
        return switch (random.nextInt(23)) {
            case 0 -> obj("sort", sort());
            case 1 -> obj("from", random.nextInt(30));
            case 2, 3 -> obj("track_total_hits", pick(List.of(true, false, 7, 100)));
            case 4, 5, 14, 15, 16 -> obj("aggs", aggregations.any());
            case 6 -> obj("highlight", obj("fields", obj("text", obj(), oneIn(2) ? "tag" : pattern(), obj())));
            case 7 -> obj("post_filter", query(1));
            case 8 -> obj("min_score", random.nextInt(6) / 2.0);
            case 9 -> obj("collapse", collapse());
            case 10 -> obj("terminate_after", 1 + random.nextInt(oneIn(2) ? 50 : 500));
            case 11 -> obj("track_scores", true);
            case 12 ->
                obj("runtime_mappings", obj(pick(List.of("a", "c")), obj("type", pick(List.of("double", "keyword")))));
            case 13 -> obj("rescore", obj("window_size", 20, "query", obj("rescore_query", query(0))));
            case 17, 18 -> fetch();
            case 19 -> obj("aggs", aggregations.any(), "min_score", random.nextInt(4) / 2.0 + 0.1);
            case 20 -> obj("suggest", obj("it", obj("text", "gren", "term", obj("field", "text"))));
            case 21 -> obj(pick(List.of("version", "explain")), true);
            default -> obj("sort", List.of(pick(NUMBERS)), "search_after", List.of(random.nextInt(50)));
        };
    }

    List<Object> sort() {
        ObjectNode first = obj("order", pick(List.of("asc", "desc")));
        if (oneIn(4)) {
            first.setAll(pick(List.of(
                    obj("missing", "_first"),
                    obj("missing", 20),
                    obj("mode", "min"),
                    obj("mode", "max"),
                    obj("mode", "median"),
                    obj("numeric_type", "long"))));
        }
        List<Object> sort = new ArrayList<>(List.of(obj(pick(NUMBERS), first)));
        if (oneIn(3)) {
            sort.add(pick(List.of("_doc", "_score", "tag", obj("_doc", "desc"), obj("h", "desc"))));
        }
        return sort;
    }

    private String pattern() {
        return pick(oneIn(4) ? BOX_ALONE : PATTERNS);
    }

    /** Asks for fields of each hit by a pattern. */
    ObjectNode fetch() {
        return switch (random.nextInt(6)) {
            case 0 -> obj("fields", List.of(obj("field", pattern(), "include_unmapped", oneIn(2))));
            case 1 -> obj("stored_fields", List.of(pattern()));
            case 2 -> obj("_source", List.of(pattern()));
            case 3 -> obj("docvalue_fields", List.of(obj("field", pick(List.of("w*", "o.*")), "format", "00")));
            default -> obj("docvalue_fields", List.of(pattern()));
        };
    }

    private JsonNode collapse() {
        ObjectNode collapse = obj("field", "tag");
        return oneIn(3)
                ? collapse.set("inner_hits", fetch().put("name", "group").put("size", 2))
                : collapse;
    }

    /** Ranges that all score the same, and a clause that lifts some hits above {@code min_score}. */
    private JsonNode scoredBox() {
        return obj("bool", obj("filter", some(2, 3, this::range), "should", leaf()));
    }

    /** A query of ranges alone. */
    JsonNode box() {
        return compound("bool", obj(pick(List.of("filter", "must")), some(2, 3, this::range)));
    }

    JsonNode query(int depth) {
        if (depth == 0) {
            return oneIn(5) ? box() : leaf();
        }
        Supplier<JsonNode> inner = () -> oneIn(2) ? range() : query(random.nextInt(depth));
        return switch (random.nextInt(14)) {
            case 0 -> compound("constant_score", obj("filter", query(depth - 1)));
            case 1 -> compound("dis_max", obj("queries", List.of(box(), inner.get()), "tie_breaker", 0.3));
            case 2 -> compound("function_score", obj("query", box(), "weight", 1.7, "min_score", random.nextInt(5)));
            case 3 -> compound("boosting", obj("positive", box(), "negative", leaf(), "negative_boost", 0.4));
            case 4 -> nested();
            case 5 -> queryString();
            default -> bool(inner);
        };
    }

    private JsonNode bool(Supplier<JsonNode> inner) {
        ObjectNode bool = obj("filter", some(0, 2, inner), "must", some(0, 3, inner));
        if (oneIn(3)) {
            bool.set("should", Json.of(some(1, 3, inner)));
            bool.put("minimum_should_match", pick(List.of(0, 0, 1, 2)));
        }
        if (oneIn(5)) {
            bool.set("must_not", inner.get());
        }
        return compound("bool", bool);
    }

    private JsonNode nested() {
        Supplier<JsonNode> range = () -> range(pick(List.of("parts.x", "parts.y")));
        ObjectNode nested = obj("path", "parts", "score_mode", pick(List.of("avg", "sum", "max", "none")));
        nested.set("query", compound("bool", obj(pick(List.of("filter", "must")), some(2, 3, range))));
        if (oneIn(3)) {
            nested.set(
                    "inner_hits",
                    obj(
                            "name",
                            "inner" + names++,
                            "_source",
                            false,
                            pick(List.of("fields", "docvalue_fields")),
                            List.of("parts.*")));
        }
        return compound("nested", nested);
    }

    private JsonNode queryString() {
        String text = "a:[" + random.nextInt(20) + " TO 40} AND b:>" + random.nextInt(30)
                + pick(List.of("", " AND text:gre*", " OR tag:red", " AND NOT c:<10", " AND blue"));
        return compound("query_string", obj("query", text));
    }

    JsonNode leaf() {
        return switch (random.nextInt(9)) {
            case 0 -> obj("term", obj("tag", decorate(obj("value", pick(RewriteTwins.WORDS)))));
            case 1, 2 -> obj("match", obj("text", decorate(obj("query", "grey " + pick(RewriteTwins.WORDS)))));
            case 3 -> obj("prefix", obj("text", decorate(obj("value", "bl"))));
            case 4 -> compound("match_all", obj());
            case 5 -> overPattern();
            default -> range();
        };
    }

    private JsonNode overPattern() {
        String escaped = pattern().replace("*", "\\*");
        JsonNode words = obj("query", "7", "fields", List.of(pattern()), "lenient", true);
        return switch (random.nextInt(7)) {
            case 0 -> obj("query_string", obj("query", pick(List.of(escaped + ":*", "_exists_:" + escaped))));
            case 1 -> obj("query_string", obj("query", escaped + ":[3 TO 30]", "lenient", true));
            case 2 -> obj(pick(List.of("multi_match", "simple_query_string", "query_string")), words);
            default -> compound("exists", obj("field", pattern()));
        };
    }

    private JsonNode range() {
        return switch (random.nextInt(14)) {
            case 0 -> compound("exists", obj("field", pick(List.of("a", "b", "place"))));
            case 1 -> obj("term", obj(pick(List.of("a", "b", "c", "h")), decorate(obj("value", random.nextInt(50)))));
            case 2, 3 -> compound("geo_bounding_box", obj("place", corners()));
            default -> range(pick(NUMBERS));
        };
    }

    private JsonNode corners() {
        int bottom = random.nextInt(18) * 5 - 90;
        int left = random.nextInt(73) * 5 - 180;
        int right = (left + 180 + random.nextInt(1, 72) * 5) % 360 - 180;
        return obj("bottom", bottom, "top", bottom + random.nextInt(1, 20) * 5, "left", left, "right", right);
    }

    private JsonNode range(String field) {
        return obj("range", obj(field, decorate(bounds(field))));
    }

    ObjectNode bounds(String field) {
        long unit = field.equals("when") || field.equals("@timestamp") ? RewriteTwins.DAY : 1;
        int low = random.nextInt(-3, 30);
        ObjectNode bounds = obj();
        if (unit > 1) {
            bounds.put("format", "epoch_millis");
        }
        if (!oneIn(5)) {
            bounds.put(pick(List.of("gt", "gte")), low * unit);
        }
        if (!oneIn(5)) {
            bounds.put(pick(List.of("lt", "lte")), (low + random.nextInt(-1, 45)) * unit);
        } else if (unit > 1) {
            bounds.put("lt", "now");
        }
        return bounds;
    }

    private JsonNode compound(String type, ObjectNode body) {
        return obj(type, decorate(body));
    }

    private ObjectNode decorate(ObjectNode body) {
        if (oneIn(6)) {
            body.put("boost", pick(List.of(0.0, 2.0, 3.0, 0.1, 0.3, 1.7)));
        }
        if (oneIn(8)) {
            body.put("_name", "q" + names++);
        }
        return body;
    }
}
