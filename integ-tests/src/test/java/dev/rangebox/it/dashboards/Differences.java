package dev.rangebox.it.dashboards;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds where two JSON values differ. The order of keys counts, and so does the sign of zero. */
final class Differences {
    private Differences() {}

    /** The JSON pointers of the smallest parts that differ, in the order of the text. */
    static List<String> between(JsonNode expected, JsonNode actual) {
        List<String> paths = new ArrayList<>();
        collect("", expected, actual, paths);
        return paths;
    }

    private static void collect(String path, JsonNode expected, JsonNode actual, List<String> paths) {
        if (expected.isObject() && actual.isObject()) {
            for (String key : keys(expected)) {
                String step = key.replace("~", "~0").replace("/", "~1");
                collect(path + "/" + step, expected.get(key), actual.path(key), paths);
            }
            if (!keys(expected).equals(keys(actual))) {
                paths.add(path);
            }
        } else if (expected.isArray() && actual.isArray()) {
            for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
                collect(path + "/" + i, expected.path(i), actual.path(i), paths);
            }
        } else if (!expected.equals(actual)) {
            paths.add(path);
        }
    }

    private static List<String> keys(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).toList();
    }
}
