package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.mapper.BoxDefinition;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.format.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/** The fields of a box that is being put together, in the order in which the search asked for them. */
record Draft(List<String> dimensions, List<String> metrics) {
    static final Draft EMPTY = new Draft(List.of(), List.of());

    Draft withDimension(String field) {
        return new Draft(
                Stream.concat(dimensions.stream(), Stream.of(field)).distinct().toList(),
                metrics.stream().filter(metric -> !metric.equals(field)).toList());
    }

    Draft withMetric(String field) {
        return new Draft(
                dimensions,
                Stream.concat(metrics.stream(), Stream.of(field)).distinct().toList());
    }

    List<String> fields() {
        return Stream.concat(dimensions.stream(), metrics.stream()).toList();
    }

    /** The box over these fields, or null if the mapping would refuse it. Unmapped axes make up for too few. */
    @Nullable
    BoxLayout layout(MappingLookup mapping) {
        List<String> axes = new ArrayList<>(dimensions);
        while (axes.size() < BoxLayout.MIN_AXES) {
            // No field has a blank name.
            axes.add(" ".repeat(1 + axes.size()));
        }
        try {
            BoxLayout box = new BoxDefinition("a new box", axes, metrics, Profile.BALANCED, true).resolve(mapping);
            return box.inert() == null ? box : null;
        } catch (IllegalArgumentException tooMany) {
            return null;
        }
    }
}
