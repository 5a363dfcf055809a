package dev.rangebox.samples;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.IntStream;

/** Writes the bodies of searches, and compares their responses. */
public final class Searches {
    private Searches() {}

    public static ObjectNode top(String field, int size) {
        return obj("terms", obj("field", field, "size", size));
    }

    public static ObjectNode metric(String type, String field) {
        return obj(type, obj("field", field));
    }

    /** A search for no hits, with each aggregation inside the one before it. */
    public static ObjectNode nest(JsonNode... aggregations) {
        ObjectNode body = obj("size", 0);
        ObjectNode parent = body;
        for (JsonNode aggregation : aggregations) {
            ObjectNode child = aggregation.deepCopy();
            parent.set("aggs", obj("panel", child));
            parent = child;
        }
        return body;
    }

    /** The same search, which may use no box and teaches the node nothing. */
    public static ObjectNode withoutBoxes(ObjectNode body) {
        return body.deepCopy().set("ext", obj("range_box", obj("rewrite", false)));
    }

    /**
     * Whether two responses are the same but for {@code took}. Floating-point numbers may differ by the given share of
     * their size.
     */
    public static boolean agree(JsonNode one, JsonNode other, double tolerance) {
        if (one.isFloatingPointNumber() && other.isFloatingPointNumber()) {
            return Math.abs(one.asDouble() - other.asDouble()) <= tolerance * Math.abs(one.asDouble());
        }
        if (one.getNodeType() != other.getNodeType() || one.size() != other.size()) {
            return false;
        }
        if (one.isArray()) {
            return IntStream.range(0, one.size()).allMatch(i -> agree(one.get(i), other.get(i), tolerance));
        }
        if (one.isObject()) {
            return one.propertyStream()
                    .allMatch(entry -> entry.getKey().equals("took")
                            || agree(entry.getValue(), other.path(entry.getKey()), tolerance));
        }
        return one.equals(other);
    }
}
