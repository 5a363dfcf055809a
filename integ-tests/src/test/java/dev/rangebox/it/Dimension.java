package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Random;

/**
 * A field of a box, with a source of random values and ranges.
 *
 * @param steps how many equal steps its values take across the type's range: few steps mean many ties
 */
record Dimension(String name, ValueType type, int steps) {
    int axes() {
        return isPlace() ? 2 : 1;
    }

    boolean isPlace() {
        return type == ValueType.GEO_POINT;
    }

    /** The value nearest to a position from 0 to 1. For a place that is the latitude, and the longitude is random. */
    Object value(Random random, double position) {
        Object value = type.valueAt(onStep(position));
        return isPlace() ? obj("lat", value, "lon", longitude(onStep(random.nextDouble()))) : value;
    }

    /** What {@code range} or {@code geo_bounding_box} takes for this field. Most bounds fall on values. */
    JsonNode range(Random random) {
        double first = random.nextDouble();
        double second = random.nextInt(5) == 0 ? Math.min(1, first + random.nextDouble(0.01)) : random.nextDouble();
        boolean onValues = random.nextInt(4) > 0;
        double low = onValues ? onStep(Math.min(first, second)) : Math.min(first, second);
        double high = onValues ? onStep(Math.max(first, second)) : Math.max(first, second);
        return isPlace() ? mapBox(random, low, high) : interval(random, low, high);
    }

    /** The plain query that takes a {@link #range}. */
    JsonNode query(String path, JsonNode range) {
        return obj(isPlace() ? "geo_bounding_box" : "range", obj(path, range));
    }

    private JsonNode interval(Random random, double low, double high) {
        ObjectNode bounds = obj();
        int sides = random.nextInt(4);
        if (sides != 0) {
            bounds.setAll(obj(random.nextInt(3) == 0 ? "gt" : "gte", type.valueAt(low)));
        }
        if (sides != 1) {
            bounds.setAll(obj(random.nextInt(3) == 0 ? "lt" : "lte", type.valueAt(high)));
        }
        return bounds;
    }

    /** Half of the boxes cross the date line. None is flat, which {@code geo_bounding_box} refuses. */
    private JsonNode mapBox(Random random, double low, double high) {
        double left = onStep(random.nextDouble());
        double right = onStep(random.nextDouble());
        if (low == high || left == right) {
            return mapBox(random, onStep(random.nextDouble(0.4)), onStep(random.nextDouble(0.6, 1)));
        }
        return obj(
                "top_left", obj("lat", type.valueAt(high), "lon", longitude(left)),
                "bottom_right", obj("lat", type.valueAt(low), "lon", longitude(right)));
    }

    private double onStep(double position) {
        return Math.rint(position * steps) / steps;
    }

    private static double longitude(double position) {
        return (position - 0.5) * 360;
    }
}
