package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A box named {@code box} over some dimensions, with a source of random documents and queries.
 *
 * @param nested whether the box and its dimensions lie in the nested field {@code parts}
 * @param regular whether every document has exactly one value in each dimension
 */
record Schema(String profile, List<Dimension> dimensions, boolean nested, boolean regular) {
    private static final int[] STEPS = {8, 360, 1 << 30, 1 << 30};

    /** A {@code range_box} query, and the plain {@code bool} that must match the same documents. */
    record Twins(ObjectNode box, JsonNode bool) {}

    /** A box over fields of the given types, in which some documents lack a value and some have several. */
    static Schema of(Random random, String profile, ValueType... types) {
        List<Dimension> dimensions = IntStream.range(0, types.length)
                .mapToObj(i -> new Dimension("d" + i, types[i], STEPS[random.nextInt(STEPS.length)]))
                .toList();
        return new Schema(profile, dimensions, false, false);
    }

    /** A box of random types. */
    static Schema withAxes(Random random, String profile, int axes) {
        ValueType[] types = Stream.generate(() -> ValueType.SCALARS.get(random.nextInt(ValueType.SCALARS.size())))
                .limit(axes)
                .toArray(ValueType[]::new);
        return of(random, profile, types);
    }

    /** A box of integers with hardly any ties, one to a document: the most work for the structures. */
    static Schema dense(String profile, int axes) {
        List<Dimension> dimensions = IntStream.range(0, axes)
                .mapToObj(i -> new Dimension("d" + i, ValueType.INTEGER, 1 << 30))
                .toList();
        return new Schema(profile, dimensions, false, true);
    }

    Schema inNestedField() {
        return new Schema(profile, dimensions, true, regular);
    }

    Schema withOneValueEach() {
        return new Schema(profile, dimensions, nested, true);
    }

    Schema withProfile(String other) {
        return new Schema(other, dimensions, nested, regular);
    }

    /** The full path of the box or a dimension. */
    String path(String name) {
        return nested ? "parts." + name : name;
    }

    /** The {@code properties} of a mapping. */
    ObjectNode properties() {
        ObjectNode fields = obj();
        dimensions.forEach(
                each -> fields.set(each.name(), obj("type", each.type().mappingName())));
        List<String> paths = dimensions.stream().map(each -> path(each.name())).toList();
        fields.set("box", obj("type", "range_box", "dimensions", paths, "profile", profile));
        return nested ? obj("parts", obj("type", "nested", "properties", fields)) : fields;
    }

    ObjectNode document(Random random) {
        if (!nested) {
            return values(random);
        }
        return obj(
                "parts",
                Stream.generate(() -> values(random)).limit(random.nextInt(4)).toList());
    }

    /** A random box, on some or all of the dimensions. */
    Twins query(Random random) {
        List<Dimension> constrained = new ArrayList<>(dimensions);
        Collections.shuffle(constrained, random);
        int count = random.nextBoolean() ? dimensions.size() : 1 + random.nextInt(dimensions.size());
        ObjectNode ranges = obj();
        List<JsonNode> filters = new ArrayList<>();
        for (Dimension dimension : constrained.subList(0, count)) {
            JsonNode range = dimension.range(random);
            ranges.set(path(dimension.name()), range);
            filters.add(dimension.query(path(dimension.name()), range));
        }
        return new Twins(
                fromRoot(obj("range_box", obj("field", path("box"), "ranges", ranges))),
                fromRoot(obj("bool", obj("filter", filters))));
    }

    private ObjectNode fromRoot(ObjectNode query) {
        return nested ? obj("nested", obj("path", "parts", "score_mode", "none", "query", query)) : query;
    }

    /** A fifth of the points lie on the diagonal. */
    private ObjectNode values(Random random) {
        ObjectNode document = obj();
        boolean onDiagonal = random.nextInt(5) == 0;
        double diagonal = random.nextDouble();
        for (Dimension dimension : dimensions) {
            int luck = regular ? -1 : random.nextInt(40);
            if (luck == 0) {
                document.set(
                        dimension.name(),
                        Json.of(Stream.generate(() -> dimension.value(random, random.nextDouble()))
                                .limit(random.nextInt(2, 5))
                                .toList()));
            } else if (luck == 1) {
                document.set(dimension.name(), Json.of(dimension.value(random, random.nextInt(2))));
            } else if (luck != 2 && luck != 3) {
                document.set(
                        dimension.name(),
                        Json.of(dimension.value(random, onDiagonal ? diagonal : random.nextDouble())));
            }
        }
        return document;
    }
}
