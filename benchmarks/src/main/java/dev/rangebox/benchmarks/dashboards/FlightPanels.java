package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static dev.rangebox.samples.Searches.metric;
import static dev.rangebox.samples.Searches.nest;
import static dev.rangebox.samples.Searches.top;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.dashboards.Filters.Clause;
import dev.rangebox.benchmarks.race.KeptIndex;
import dev.rangebox.benchmarks.race.TimedPanel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The searches over the flights, or over other documents in their terms. */
final class FlightPanels {
    private static final int PAGE = 20;

    private final KeptIndex index;
    private final Fields fields;
    private final Filters filters;

    FlightPanels(KeptIndex index, Fields fields) throws IOException {
        this.index = index;
        this.fields = fields;
        this.filters = Filters.of(index, fields);
    }

    /** The 15 panels of the dashboard. */
    List<TimedPanel> dashboard() {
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
        ObjectNode discover = nest(days).setAll(latest().put("track_total_hits", true));
        add(all, "latest 20 hits, exact total, and days", Clause.NOT_ONE, discover);
        return all;
    }

    /** Searches that aggregate nothing: as plain filters, and then, if the box can take them, as a {@code range_box}. */
    List<TimedPanel> hits(boolean explicitToo) {
        List<TimedPanel> all = new ArrayList<>();
        for (boolean explicit : explicitToo ? List.of(false, true) : List.of(false)) {
            String form = explicit ? ", as `range_box`" : "";
            for (Clause clause : List.of(Clause.LATE, Clause.HUBS, Clause.NOT_ONE, Clause.ROUTE)) {
                add(all, "exact count" + form, clause, obj("size", 0, "track_total_hits", true), explicit);
                add(all, "first 10 hits" + form, clause, obj(), explicit);
                add(all, "latest 20 hits" + form, clause, latest(), explicit);
            }
        }
        return all;
    }

    private void add(List<TimedPanel> all, String title, Clause clause, ObjectNode shape) {
        add(all, title, clause, shape, false);
    }

    /** If {@code explicit}, the side with the box sends a {@code range_box} in place of the plain filters. */
    private void add(List<TimedPanel> all, String title, Clause clause, ObjectNode shape, boolean explicit) {
        String filter =
                clause == Clause.NONE ? "" : " (" + Options.label(clause).replace('-', ' ') + ")";
        all.add(new TimedPanel(
                all.size() + 1,
                title + filter,
                index,
                0,
                (seed, on) -> shape.deepCopy().set("query", filters.query(clause, explicit && on, new Random(seed)))));
    }

    private ObjectNode latest() {
        return obj("size", PAGE, "sort", obj(fields.date(), "desc"));
    }
}
