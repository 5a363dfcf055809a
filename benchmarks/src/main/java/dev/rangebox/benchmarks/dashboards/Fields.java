package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.race.KeptIndex;
import java.util.ArrayList;
import java.util.List;

/**
 * The fields of an index, by the part that each plays in the flights' panels.
 *
 * @param leastLate the least of the 15 delays from which a panel may count a document as late
 * @param wide whether the distance and three fields derived from the others are axes too
 */
record Fields(
        String origin, String destination, String delay, String date, String distance, int leastLate, boolean wide) {
    static final Fields FLIGHTS = new Fields("origin", "destination", "delay", "date", "distance", -15, false);
    static final Fields WIDE_FLIGHTS = new Fields("origin", "destination", "delay", "date", "distance", -15, true);
    static final Fields LOGS = new Fields("url", "service", "latency", "@timestamp", "bytes", 10, false);

    /** Which box an index has. */
    enum Coverage {
        NONE,
        NUMBERS,
        ALL
    }

    JsonNode index(Coverage coverage) {
        ObjectNode types = obj(origin, "keyword", destination, "keyword", delay, "integer", date, "date");
        types.put(distance, "integer");
        if (wide) {
            types.put("hour", "byte").put("weekday", "keyword").put("on_time", "boolean");
        }
        ObjectNode properties = obj();
        List<String> dimensions = new ArrayList<>();
        types.forEachEntry((field, type) -> {
            properties.set(field, obj("type", type));
            boolean number = !List.of("keyword", "boolean").contains(type.asText());
            if (coverage == Coverage.ALL ? wide || !field.equals(distance) : number) {
                dimensions.add(field);
            }
        });
        if (coverage != Coverage.NONE) {
            ObjectNode box = properties.putObject("box").setAll(obj("type", "range_box", "dimensions", dimensions));
            if (!dimensions.contains(distance)) {
                box.putArray("metrics").add(distance);
            }
        }
        return KeptIndex.definition(properties);
    }
}
