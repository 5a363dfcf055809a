package dev.rangebox.samples;

import static dev.rangebox.nodes.Json.obj;
import static dev.rangebox.samples.Searches.metric;
import static dev.rangebox.samples.Searches.nest;
import static dev.rangebox.samples.Searches.top;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * A panel of a dashboard over {@link WebLogs}.
 *
 * @param shape its search but for the query
 * @param tolerance the share of their size by which its floating-point numbers may differ with a box
 */
public record WebPanel(String title, ObjectNode shape, double tolerance) {
    private static final double EXACT = 0;

    /** For what is summed in floating point. A variance is a difference of such sums, so this leaves it some room. */
    private static final double ROUNDED = 1e-11;

    /** Two t-digests of the same values give different estimates. */
    private static final double ESTIMATED = 0.05;

    private static final JsonNode HOURS =
            obj("date_histogram", obj("field", "@timestamp", "fixed_interval", "3h", "time_zone", "Europe/Berlin"));
    private static final JsonNode SYSTEMS = top("system", 10);
    private static final JsonNode COUNTRIES = top("country", 10);
    private static final JsonNode VISITORS = metric("cardinality", "client");
    private static final JsonNode TILES = obj("geotile_grid", obj("field", "place", "precision", 6));
    private static final JsonNode ALL_SYSTEMS = obj("terms", obj("field", "system", "size", 10, "min_doc_count", 0));
    private static final JsonNode HDR = obj(
            "percentiles",
            obj("field", "duration", "percents", List.of(50, 95), "hdr", obj("number_of_significant_value_digits", 3)));
    private static final JsonNode LATEST = obj(
            "top_hits", obj("size", 1, "sort", obj("@timestamp", "desc"), "_source", false, "fields", List.of("url")));

    /** The whole dashboard. */
    public static final List<WebPanel> ALL = List.of(
            new WebPanel("Statuses over time", nest(top("status", 10), HOURS), EXACT),
            new WebPanel("Browsers and their versions", nest(top("browser", 10), top("version", 5)), EXACT),
            new WebPanel("Top systems", nest(SYSTEMS), EXACT),
            new WebPanel("Bytes over time", nest(HOURS, metric("sum", "bytes")), EXACT),
            new WebPanel("Mean duration of the top URLs", nest(top("url", 10), metric("avg", "duration")), ROUNDED),
            new WebPanel("Map of the clients", nest(TILES, metric("geo_centroid", "place")), ROUNDED),
            new WebPanel("Distinct clients", nest(VISITORS), EXACT),
            new WebPanel("Distinct clients by country", nest(COUNTRIES, VISITORS), EXACT),
            new WebPanel("Median and p95 over time", nest(HOURS, HDR), EXACT),
            new WebPanel("Spread of bytes by system", nest(SYSTEMS, metric("extended_stats", "bytes")), ROUNDED),
            new WebPanel("All systems over time", nest(ALL_SYSTEMS, HOURS), EXACT),
            new WebPanel("Latest line by country", nest(COUNTRIES, LATEST), EXACT));

    /** The median as Kibana's Lens asks for it, which a box answers only with {@code range_box.answer_percentiles}. */
    public static final WebPanel T_DIGEST = new WebPanel(
            "Median over time, by t-digest",
            nest(HOURS, obj("percentiles", obj("field", "duration", "percents", List.of(50)))),
            ESTIMATED);

    /** The panel's search. The same seed gives the same time range. */
    public ObjectNode search(SearchBar bar, long seed) {
        return shape.deepCopy().set("query", bar.query(seed));
    }
}
