package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.util.List;
import java.util.stream.Stream;

/** Draws whole searches: mostly panels, and some of Discover's requests and plain pages of hits. */
final class RandomSearches {
    private final Dice dice;
    private final Setup setup;
    private final RandomFilters filters;
    private final RandomAggregations aggregations;

    /**
     * A search, and its form for an index that has no box.
     *
     * @param cached whether it goes through the request cache, twice
     */
    record Search(ObjectNode body, ObjectNode plain, boolean cached) {
        static Search of(ObjectNode body) {
            return new Search(body, body, false);
        }

        Search with(String key, JsonNode value) {
            return new Search(body.deepCopy().set(key, value), plain.deepCopy().set(key, value), cached);
        }
    }

    RandomSearches(Setup setup) {
        this.dice = new Dice(setup.name + " searches");
        this.setup = setup;
        this.filters = new RandomFilters(dice, setup);
        this.aggregations = new RandomAggregations(dice, setup, filters);
    }

    List<Search> draw(int count) {
        return Stream.generate(this::search).limit(count).toList();
    }

    private Search search() {
        int kind = dice.below(10);
        ObjectNode body = kind == 0 ? discover() : kind <= 2 ? hits() : panel();
        boolean cached = dice.oneIn(8);
        if (dice.oneIn(body.has("aggs") ? 12 : 2)) {
            RandomFilters.Explicit explicit = filters.explicit();
            return new Search(
                    body.deepCopy().set("query", explicit.box()), body.set("query", explicit.plain()), cached);
        }
        if (!dice.oneIn(15)) {
            body.set("query", filters.query());
        }
        return new Search(body, body, cached);
    }

    private ObjectNode panel() {
        ObjectNode body = obj("size", dice.oneIn(12) ? 3 : 0, "aggs", aggregations.trees());
        dice.maybe(2, body, "track_total_hits", false, true, 100);
        dice.maybe(25, body, "post_filter", filters.clause(1));
        dice.maybe(10, body, "timeout", "10m");
        dice.maybe(50, body, "min_score", 0.5);
        return body;
    }

    private ObjectNode discover() {
        JsonNode byTime = obj("order", dice.any("desc", "desc", "asc"), "unmapped_type", "boolean");
        JsonNode days = obj("field", Column.TIME.field, "fixed_interval", "3d", "time_zone", filters.zone())
                .put("min_doc_count", 1);
        ObjectNode body = obj("size", dice.any(5, 20, 50), "track_total_hits", true, "version", true, "_source", false);
        body.set("sort", Json.of(List.of(obj(Column.TIME.field, byTime), obj("_doc", "desc"))));
        body.set("fields", Json.of(List.of(obj("field", "*", "include_unmapped", true))));
        return body.set("aggs", obj("days", obj("date_histogram", days)));
    }

    private ObjectNode hits() {
        ObjectNode body = obj("size", dice.any(0, 10, 10, 30));
        Column column = dice.among(setup.dimensions);
        if (column != Column.PLACE) {
            dice.maybe(2, body, "sort", obj(column.field, dice.any("asc", "desc")));
        }
        dice.maybe(2, body, "track_total_hits", false, true, true);
        return body;
    }
}
