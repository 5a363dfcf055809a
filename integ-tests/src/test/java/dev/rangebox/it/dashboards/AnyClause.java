package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.dashboards.Column.Kind;
import java.util.List;

/** The kinds of clause beyond a plain condition on a dimension. */
enum AnyClause {
    WORDS(false),
    PHRASE(false),
    FUZZY(false),
    SEARCH_BAR(false),
    OTHER_FIELD(false),
    UNINDEXED_FIELD(false),
    NESTED(false),
    EXISTS_ON_TEXT(false),
    EXISTS_ON_AN_OBJECT(false),
    WILDCARD(true),
    REGEXP(true),
    CASE_INSENSITIVE(true),
    EXISTS_ON_A_METRIC(true),
    RANGE_ON_A_METRIC(true),
    STAR(true),
    STAR_ON_LISTED_FIELDS(true);

    /** Whether a mapped box with a keyword and a metric checks it from its codes. Lucene finds the others. */
    final boolean fromCodes;

    AnyClause(boolean fromCodes) {
        this.fromCodes = fromCodes;
    }

    JsonNode draw(Dice dice, Setup setup) {
        return switch (this) {
            case WORDS ->
                obj(
                        "match",
                        obj(
                                "message",
                                obj(
                                        "query",
                                        dice.any("disk", "ok up", "disk full"),
                                        "operator",
                                        dice.any("or", "or", "and"))));
            case PHRASE ->
                obj(
                        "match_phrase",
                        obj("message", obj("query", dice.any("disk full", "disk ok"), "slop", dice.below(2))));
            case FUZZY -> obj("fuzzy", obj("message", dice.any("disc", "fall")));
            case SEARCH_BAR ->
                obj(
                        "multi_match",
                        obj(
                                "query",
                                dice.any("disk", "a", "up"),
                                "type",
                                dice.any("best_fields", "phrase"),
                                "lenient",
                                true));
            case OTHER_FIELD -> obj("terms", obj("other", dice.several(1, 2, () -> dice.any("a", "b", "c"))));
            case UNINDEXED_FIELD ->
                obj("range", obj("origin.hops", obj(dice.oneIn(2) ? "gte" : "lt", dice.between(1, 8))));
            case NESTED -> {
                JsonNode sizes = obj("range", obj("parts.size", obj("gte", dice.below(8))));
                yield obj("nested", obj("path", "parts", "query", sizes, "ignore_unmapped", true));
            }
            case EXISTS_ON_TEXT -> exists("origin.note");
            case EXISTS_ON_AN_OBJECT -> exists(dice.oneIn(2) ? "origin" : "origin.*");
            case WILDCARD ->
                onKeyword(dice, setup, "wildcard", obj("value", dice.any("*1*", "?e*", "*e", "/p/?", "*r*")));
            case REGEXP ->
                onKeyword(dice, setup, "regexp", obj("value", dice.any(".*[0-3]", "[a-m].*", "(red|web-1|warn).?")));
            case CASE_INSENSITIVE -> {
                JsonNode value = obj("value", dice.any("WEB-1", "BLUE", "/P/1", "wArN"), "case_insensitive", true);
                yield onKeyword(dice, setup, dice.oneIn(2) ? "term" : "prefix", value);
            }
            case EXISTS_ON_A_METRIC -> exists(metric(dice, setup).field);
            case RANGE_ON_A_METRIC -> {
                Column metric = metric(dice, setup);
                yield obj("range", obj(metric.field, obj(dice.oneIn(2) ? "gte" : "lt", metric.draw(dice))));
            }
            case STAR -> obj("query_string", obj("query", "*", "analyze_wildcard", true));
            // This becomes a dis_max, as Grafana's does where an index lists its default fields.
            case STAR_ON_LISTED_FIELDS -> {
                List<String> fields = dice.several(2, 4, () -> dice.among(setup.columns()).field);
                yield obj("query_string", obj("query", "*", "fields", fields, "lenient", true));
            }
        };
    }

    private static JsonNode exists(String field) {
        return obj("exists", obj("field", field));
    }

    private static JsonNode onKeyword(Dice dice, Setup setup, String query, JsonNode options) {
        List<String> keywords = setup.dimensions.stream()
                .filter(column -> column.kind == Kind.KEYWORD)
                .map(column -> column.field)
                .toList();
        return obj(query, obj(keywords.isEmpty() ? "other" : dice.among(keywords), options));
    }

    private static Column metric(Dice dice, Setup setup) {
        return setup.metrics.isEmpty() ? Column.TIME : dice.among(setup.metrics);
    }
}
