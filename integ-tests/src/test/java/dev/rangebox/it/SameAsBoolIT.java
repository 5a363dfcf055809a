package dev.rangebox.it;

import static dev.rangebox.it.ValueType.DATE;
import static dev.rangebox.it.ValueType.DOUBLE;
import static dev.rangebox.it.ValueType.FLOAT;
import static dev.rangebox.it.ValueType.GEO_POINT;
import static dev.rangebox.it.ValueType.INTEGER;
import static dev.rangebox.it.ValueType.LONG;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract, on random data: {@code range_box} matches what the {@code bool} of the same ranges matches. */
class SameAsBoolIT {
    private static final Map<String, Integer> MOST_AXES = Map.of("compact", 8, "balanced", 8, "guaranteed", 4);

    private final Client client = SharedNodes.single().client();

    /** The indices share one restart, which is the last but one step. */
    @TestFactory
    Stream<DynamicTest> throughUpdatesDeletesMergesAndARestart() {
        List<BoxIndex> indices = new ArrayList<>();
        Stream<DynamicTest> before = schemas().entrySet().stream()
                .map(entry -> DynamicTest.dynamicTest(entry.getKey(), () -> {
                    BoxIndex index = BoxIndex.create(client, entry.getKey(), entry.getValue());
                    indices.add(index);
                    index.addSegments(2, 900).add(3).refresh().assertAnswersFromStructure();
                    index.change(400).refresh().assertAnswersFromStructure();
                    index.merge().assertAnswersFromStructure();
                    index.add(100).change(100);
                }));
        DynamicTest restart = DynamicTest.dynamicTest("after a restart", () -> {
            SharedNodes.single().stop();
            SharedNodes.single();
            indices.forEach(index -> index.awaitGreen().refresh().assertAnswersFromStructure());
        });
        return Stream.concat(before, Stream.of(restart)).onClose(() -> indices.forEach(BoxIndex::close));
    }

    /** Every profile with every number of axes that it takes, going round the types; and with places and nesting. */
    private static Map<String, Schema> schemas() {
        Random random = Seeds.random("schemas");
        Map<String, Schema> schemas = new LinkedHashMap<>();
        int turn = random.nextInt(ValueType.SCALARS.size());
        for (String profile : List.of("compact", "balanced", "guaranteed")) {
            for (int axes = 2; axes <= MOST_AXES.get(profile); axes++) {
                ValueType[] types = IntStream.range(turn, turn + axes)
                        .mapToObj(i -> ValueType.SCALARS.get(i % ValueType.SCALARS.size()))
                        .toArray(ValueType[]::new);
                turn += axes;
                schemas.put(profile + "-" + axes, Schema.of(random, profile, types));
            }
            schemas.put(profile + "-place", Schema.of(random, profile, GEO_POINT));
            schemas.put(profile + "-place-and-time", Schema.of(random, profile, GEO_POINT, DATE));
            schemas.put(
                    profile + "-nested",
                    Schema.withAxes(random, profile, 2 + random.nextInt(2)).inNestedField());
        }
        schemas.put("two-places", Schema.of(random, "balanced", FLOAT, GEO_POINT, GEO_POINT, LONG));
        return schemas;
    }

    /** Small segments are mostly scanned; these are large enough for the structures to have several levels. */
    @ParameterizedTest
    @CsvSource({"compact,2", "balanced,2", "guaranteed,2", "compact,3", "balanced,3", "guaranteed,3", "balanced,5"})
    void inALargeSegment(String profile, int axes) {
        assertInOneSegment(Schema.withAxes(Seeds.random(profile + axes), profile, axes), 30_000);
    }

    /** Here the grid's rows and columns have grids of their own. */
    @Slow
    @ParameterizedTest
    @ValueSource(strings = {"compact", "balanced", "guaranteed"})
    void placeAndTimeInAVeryLargeSegment(String profile) {
        assertInOneSegment(Schema.of(Seeds.random(profile), profile, GEO_POINT, DATE), 400_000);
    }

    private void assertInOneSegment(Schema schema, int documents) {
        String name = "large-" + schema.profile() + "-" + schema.dimensions().size();
        try (BoxIndex index = BoxIndex.create(client, name, schema)) {
            index.addSegments(2, documents / 2).merge().assertAnswersFromStructure();
            index.change(documents / 20).refresh().assertAnswersFromStructure();
        }
    }

    @Test
    void onSeveralShards() {
        Schema schema = Schema.of(Seeds.random("shards"), "balanced", GEO_POINT, DATE);
        try (BoxIndex index = BoxIndex.create(client, "shards", schema, "index.number_of_shards", 3)) {
            index.fill().assertAnswersFromStructure().merge().assertAnswersFromStructure();
        }
    }

    @Test
    void withMalformedValuesAndFieldsThatAreNotIndexed() {
        Schema schema = Schema.of(Seeds.random("lenient"), "balanced", INTEGER, DOUBLE, DATE);
        ObjectNode definition = BoxIndex.definition(schema, "index.mapping.ignore_malformed", true);
        definition.withObject("/mappings/properties/d0").put("null_value", 7);
        definition.withObject("/mappings/properties/d1").put("index", false);
        try (BoxIndex index =
                new BoxIndex(client, "lenient", schema).create(definition).fill()) {
            StringBuilder lines = new StringBuilder();
            for (int i = 0; i < 600; i++) {
                ObjectNode document = index.document().put("d" + i % 3, i % 2 == 0 ? "no number" : null);
                lines.append("{\"index\":{}}\n").append(document).append('\n');
            }
            client.bulk("lenient", lines);
            index.refresh().assertStructure().comparison().assertAll();
            index.merge().assertStructure().comparison().assertAll();
        }
    }

    /** The steps of "Adding a box to a live index" in the manual. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withDocumentsOlderThanTheBox(boolean nested) {
        Schema flat = Schema.of(Seeds.random("older"), "balanced", GEO_POINT, LONG);
        Schema schema = nested ? flat.inNestedField() : flat;
        ObjectNode withoutBox = BoxIndex.definition(schema);
        withoutBox
                .withObject(nested ? "/mappings/properties/parts/properties" : "/mappings/properties")
                .remove("box");
        try (BoxIndex index =
                new BoxIndex(client, "older", schema).create(withoutBox).fill()) {
            index.add(100);
            client.put(index.path("_mapping"), obj("properties", schema.properties()));
            index.refresh().assertAnswers();
            index.fill().assertAnswers();
            assertNotEquals(
                    0, index.stats().required("segments_without_structure").asInt());

            index.reopen().fill().assertAnswers();
            index.merge().assertAnswersFromStructure();
        }
    }

    @Test
    void withoutTheStructure() {
        Schema schema = Schema.withAxes(Seeds.random("disabled"), "balanced", 3);
        try (BoxIndex index = BoxIndex.create(client, "disabled", schema, "index.range_box.enabled", false)) {
            index.fill().assertAnswers();
            assertEquals(index.stats().required("segments"), index.stats().required("segments_without_structure"));
        }
    }

    @Test
    void whileTheProfileChanges() {
        Schema schema = Schema.dense("compact", 3);
        try (BoxIndex index = BoxIndex.create(client, "profiles", schema)) {
            index.addSegments(2, 5_000).merge();
            long compactBytes = index.stats().required("size_in_bytes").asLong();
            for (String profile : List.of("balanced", "guaranteed")) {
                client.put(
                        index.path("_mapping"),
                        obj("properties", schema.withProfile(profile).properties()));
                index.add(200).change(100).refresh().assertAnswersFromStructure();
            }
            index.merge().assertAnswersFromStructure();
            long guaranteedBytes = index.stats().required("size_in_bytes").asLong();
            assertTrue(
                    guaranteedBytes > 1.5 * compactBytes,
                    "the merge kept the old profile: " + compactBytes + " bytes became " + guaranteedBytes);
        }
    }
}
