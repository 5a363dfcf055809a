package dev.rangebox.benchmarks.http;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import java.util.ArrayList;
import java.util.List;

/** The JSON of the indices and the queries. */
final class Requests {
    private static final String BOX = "box";

    private Requests() {}

    /** One shard with nothing but the box's fields, and with both caches off. */
    static JsonNode index(int axes, boolean withBox) {
        List<String> fields = DataSet.FIELDS.subList(0, axes);
        ObjectNode properties = obj();
        fields.forEach(field -> properties.set(field, obj("type", "long")));
        if (withBox) {
            properties.set(BOX, obj("type", "range_box", "dimensions", fields));
        }
        ObjectNode settings = obj("number_of_shards", 1, "number_of_replicas", 0)
                .put("index.queries.cache.enabled", false)
                .put("index.requests.cache.enable", false);
        return obj("settings", settings, "mappings", obj("properties", properties));
    }

    static String path(String index, Work work) {
        return "/" + index + (work == Work.COUNT ? "/_count" : "/_search");
    }

    /** A count, a default search, or the best ten by the last axis with no total. */
    static JsonNode body(Work work, Question box, boolean explicit) {
        ObjectNode ranges = obj();
        List<JsonNode> filters = new ArrayList<>();
        for (int axis = 0; axis < box.axes(); axis++) {
            if (box.constrains(axis)) {
                JsonNode range = obj("gte", box.min()[axis], "lte", box.max()[axis]);
                ranges.set(DataSet.FIELDS.get(axis), range);
                filters.add(obj("range", obj(DataSet.FIELDS.get(axis), range)));
            }
        }
        ObjectNode rangeBox = obj("field", BOX, "ranges", ranges);
        ObjectNode body = obj("query", explicit ? obj("range_box", rangeBox) : obj("bool", obj("filter", filters)));
        if (work == Work.TOP) {
            String by = DataSet.FIELDS.get(box.axes() - 1);
            String order = box.descending() ? "desc" : "asc";
            rangeBox.set("top", obj("by", by, "order", order, "size", Work.PAGE));
            body.put("track_total_hits", false).set("sort", obj(by, order));
        }
        return body;
    }

    /** What must be the same in the answers to all forms of a request, after checking what the box itself knows. */
    static String essence(Work work, Question box, JsonNode answer) {
        JsonNode hits = answer.at("/hits/hits");
        boolean right = switch (work) {
            case COUNT -> answer.path("count").asLong(-1) == box.hits();
            case TOP -> hits.size() == Math.min(box.hits(), Work.PAGE);
            default -> answer.at("/hits/total/value").asLong(-1) == Math.min(box.hits(), Work.TOTAL_HITS_LIMIT);
        };
        if (!right) {
            throw new IllegalStateException("wrong answer for the " + box.hits() + " points in " + box + ": " + answer);
        }
        return hits.findValues(work == Work.TOP ? "sort" : "_source").toString();
    }
}
