package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.race.KeptIndex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Draws the queries of the panels. Each has a range of 150 days that starts at a random millisecond of January. */
record Filters(Fields fields, List<String> largeOrigins, List<String> largeDestinations) {
    private static final int LARGE = 20;
    private static final int HUB_COUNT = 5;
    private static final int LATE_CHOICES = 15;
    private static final int JANUARY_DAYS = 31;
    private static final int RANGE_DAYS = 150;

    /** What a query asks for beside the time. */
    enum Clause {
        /** Nothing. */
        NONE,
        /** A delay at or above a random one. */
        LATE,
        /** One of five large origins. */
        HUBS,
        /** Any destination but a large one. */
        NOT_ONE,
        /** One large origin, one large destination, and late. */
        ROUTE
    }

    /** Takes the 20 most frequent origins and destinations of an index as its large ones. */
    static Filters of(KeptIndex index, Fields fields) throws IOException {
        return new Filters(fields, large(index, fields.origin()), large(index, fields.destination()));
    }

    private static List<String> large(KeptIndex index, String field) throws IOException {
        JsonNode terms = obj("large", obj("terms", obj("field", field, "size", LARGE)));
        return index.send("POST", "/_search", obj("size", 0, "aggs", terms))
                .requiredAt("/aggregations/large/buckets")
                .findValuesAsText("key");
    }

    /** A {@code bool}, or if {@code explicit} the same with its filters as one {@code range_box}. */
    JsonNode query(Clause clause, boolean explicit, Random random) {
        long start = Source.START + random.nextLong(JANUARY_DAYS * Source.DAY);
        ObjectNode entries =
                obj(fields.date(), obj("gte", start, "lt", start + RANGE_DAYS * Source.DAY, "format", "epoch_millis"));
        List<String> origins = new ArrayList<>(largeOrigins);
        Collections.shuffle(origins, random);
        String destination = largeDestinations.get(random.nextInt(largeDestinations.size()));
        if (clause == Clause.LATE || clause == Clause.ROUTE) {
            entries.set(fields.delay(), obj("gte", fields.leastLate() + random.nextInt(LATE_CHOICES)));
        }
        if (clause == Clause.HUBS) {
            entries.set(fields.origin(), obj("terms", origins.subList(0, Math.min(HUB_COUNT, origins.size()))));
        } else if (clause == Clause.ROUTE) {
            entries.set(fields.origin(), obj("terms", origins.subList(0, 1)));
            entries.set(fields.destination(), obj("terms", List.of(destination)));
        }
        List<JsonNode> filters = new ArrayList<>();
        if (explicit) {
            filters.add(obj("range_box", obj("field", "box", "ranges", entries)));
        } else {
            entries.forEachEntry((field, entry) -> filters.add(
                    entry.has("terms")
                            ? obj("terms", obj(field, entry.get("terms")))
                            : obj("range", obj(field, entry))));
        }
        ObjectNode bool = obj("filter", filters);
        if (clause == Clause.NOT_ONE) {
            bool.set("must_not", obj("term", obj(fields.destination(), destination)));
        }
        return obj("bool", bool);
    }
}
