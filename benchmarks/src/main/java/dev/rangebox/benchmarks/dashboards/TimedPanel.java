package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.dashboards.Filters.Clause;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * One kind of search.
 *
 * @param shape its body but for the query
 * @param explicit whether the side with the box sends a {@code range_box} in place of the plain filters
 */
record TimedPanel(int number, String title, Clause clause, ObjectNode shape, boolean explicit) {
    private static final int PAGE = 20;

    /** The same seed gives both sides the same filter. */
    String body(Filters filters, long seed, boolean withBox) {
        Random random = new Random(new SplittableRandom(seed << Integer.SIZE | number).nextLong());
        return shape.deepCopy()
                .set("query", filters.query(clause, explicit && withBox, random))
                .toString();
    }

    /** The 15 panels of the dashboard. */
    static List<TimedPanel> dashboard(Fields fields) {
        String origin = fields.origin();
        String destination = fields.destination();
        String delay = fields.delay();
        String distance = fields.distance();
        JsonNode days = obj(
                "date_histogram", obj("field", fields.date(), "fixed_interval", "3d", "time_zone", "America/Chicago"));
        JsonNode delays = obj("histogram", obj("field", delay, "interval", 30));
        List<TimedPanel> all = new ArrayList<>();
        add(all, "days", Clause.LATE, nest(days));
        add(all, "days", Clause.HUBS, nest(days));
        add(all, "days", Clause.NOT_ONE, nest(days));
        add(all, "top 10 " + origin + "s", Clause.NONE, nest(top(origin, 10)));
        add(all, "top 10 " + destination + "s", Clause.LATE, nest(top(destination, 10)));
        add(all, "top 10 " + destination + "s", Clause.HUBS, nest(top(destination, 10)));
        add(all, "top 10 " + origin + "s > `avg` " + delay, Clause.NONE, nest(top(origin, 10), metric("avg", delay)));
        add(all, "top 5 " + origin + "s > days", Clause.NONE, nest(top(origin, 5), days));
        add(all, "days > top 3 " + destination + "s", Clause.HUBS, nest(days, top(destination, 3)));
        add(all, "days > `max` " + delay, Clause.NONE, nest(days, metric("max", delay)));
        add(all, "days > `sum` " + distance, Clause.LATE, nest(days, metric("sum", distance)));
        add(all, "`histogram` of " + delay + " by 30", Clause.NOT_ONE, nest(delays));
        add(all, "`stats` of " + distance, Clause.LATE, nest(metric("stats", distance)));
        add(all, "`cardinality` of " + destination, Clause.LATE, nest(metric("cardinality", destination)));
        ObjectNode discover = nest(days).setAll(latest(fields).put("track_total_hits", true));
        add(all, "latest 20 hits, exact total, and days", Clause.NOT_ONE, discover);
        return all;
    }

    /** Searches that aggregate nothing. */
    static List<TimedPanel> hits(Fields fields) {
        List<TimedPanel> all = new ArrayList<>();
        for (boolean explicit : List.of(false, true)) {
            String form = explicit ? ", as `range_box`" : "";
            for (Clause clause : List.of(Clause.LATE, Clause.HUBS, Clause.NOT_ONE, Clause.ROUTE)) {
                ObjectNode count = obj("size", 0, "track_total_hits", true);
                all.add(new TimedPanel(all.size() + 1, "exact count" + form, clause, count, explicit));
                all.add(new TimedPanel(all.size() + 1, "first 10 hits" + form, clause, obj(), explicit));
                all.add(new TimedPanel(all.size() + 1, "latest 20 hits" + form, clause, latest(fields), explicit));
            }
        }
        return all;
    }

    private static void add(List<TimedPanel> all, String title, Clause clause, ObjectNode shape) {
        all.add(new TimedPanel(all.size() + 1, title, clause, shape, false));
    }

    private static ObjectNode latest(Fields fields) {
        return obj("size", PAGE, "sort", obj(fields.date(), "desc"));
    }

    private static JsonNode top(String field, int size) {
        return obj("terms", obj("field", field, "size", size));
    }

    private static JsonNode metric(String type, String field) {
        return obj(type, obj("field", field));
    }

    /** A search for no hits, with each aggregation inside the one before it. */
    private static ObjectNode nest(JsonNode... aggregations) {
        ObjectNode body = obj("size", 0);
        ObjectNode parent = body;
        for (JsonNode aggregation : aggregations) {
            ObjectNode child = aggregation.deepCopy();
            parent.set("aggs", obj("panel", child));
            parent = child;
        }
        return body;
    }
}
