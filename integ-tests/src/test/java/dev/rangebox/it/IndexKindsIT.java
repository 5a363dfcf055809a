package dev.rangebox.it;

import static dev.rangebox.it.ValueType.DATE;
import static dev.rangebox.it.ValueType.DOUBLE;
import static dev.rangebox.it.ValueType.LONG;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The box works in each kind of index, and leaves the formats of the other fields alone. */
class IndexKindsIT {
    private final Client client = SharedNodes.single().client();
    private final Schema schema = Schema.of(Seeds.random("kinds"), "balanced", DATE, DOUBLE, LONG);

    @ParameterizedTest
    @CsvSource({
        "index.codec, best_compression",
        "index.sort.field, group",
        "index.mapping.source.mode, synthetic",
        "index.store.type, niofs",
        "index.store.type, mmapfs",
        "index.compound_format, false"
    })
    void withSetting(String key, String value) {
        assertWorks(schema, key, value);
    }

    /** Lucene miscounts a plain range on a sort field with several values, which would leave nothing to compare with. */
    @Test
    void sortedByADimension() {
        assertWorks(schema.withOneValueEach(), "index.sort.field", "d0");
    }

    private void assertWorks(Schema fields, String key, String value) {
        try (BoxIndex index = BoxIndex.create(client, "kind-" + value, fields, key, value)) {
            String actual = client.get(index.path("_settings?flat_settings=true"))
                    .findValue(key)
                    .asText();
            assertEquals(value, actual.toLowerCase(Locale.ROOT));
            index.fill().assertAnswersFromStructure();
            assertFalse(client.search(index.name(), obj())
                    .at("/hits/hits/0/_source")
                    .has("box"));
            index.merge().assertAnswersFromStructure();
            index.change(100).reopen().refresh().assertAnswersFromStructure();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"logsdb", "time_series"})
    void inMode(String mode) {
        ObjectNode definition = BoxIndex.definition(schema, "index.mode", mode);
        ObjectNode properties = definition.withObject("/mappings/properties");
        properties.set("@timestamp", obj("type", "date"));
        properties.withObject("/box").withArray("/dimensions").insert(0, "@timestamp");
        if (mode.equals("time_series")) {
            definition.withObject("/settings").put("index.routing_path", "group");
            properties.withObject("/group").put("time_series_dimension", true);
        }
        int[] clock = {0};
        assertBesideTwin(
                mode, definition, (document, i) -> document.put("@timestamp", 1_700_000_000_000L + clock[0]++), () -> {
                    JsonNode time = obj("gte", 1_700_000_000_100L, "lt", 1_700_000_000_900L);
                    assertEquals(
                            800,
                            client.count(
                                    mode, obj("range_box", obj("field", "box", "ranges", obj("@timestamp", time)))));
                });
    }

    @Test
    void besideVectorsAndCompletion() {
        ObjectNode definition = BoxIndex.definition(schema);
        ObjectNode vector = obj("type", "dense_vector", "dims", 2, "similarity", "l2_norm");
        vector.set("index_options", obj("type", "hnsw"));
        JsonNode completion = obj("type", "completion", "analyzer", "keyword");
        definition.withObject("/mappings/properties").setAll(obj("vector", vector, "suggest", completion));
        assertBesideTwin(
                "vectors",
                definition,
                (document, i) -> document.setAll(obj("vector", List.of(i, 1), "suggest", "word" + i + "s")),
                this::assertSuggestionsAndNeighbours);
    }

    private void assertSuggestionsAndNeighbours() {
        JsonNode suggest = obj("word", obj("prefix", "word77s", "completion", obj("field", "suggest")));
        JsonNode suggested = client.search("vectors", obj("suggest", suggest));
        assertEquals("word77s", suggested.at("/suggest/word/0/options/0/text").asText());

        JsonNode positive = obj("d1", obj("gte", 0));
        JsonNode negative = obj("d2", obj("lte", 0));
        JsonNode box = obj("range_box", obj("field", "box", "ranges", obj("d1", obj("gte", 0), "d2", obj("lte", 0))));
        JsonNode bool = obj("bool", obj("filter", List.of(obj("range", positive), obj("range", negative))));
        assertEquals(10, nearest(box).size());
        assertEquals(nearest(bool), nearest(box));
    }

    /** With more candidates than documents, the nearest neighbours are exact. */
    private List<JsonNode> nearest(JsonNode filter) {
        JsonNode knn = obj(
                "field", "vector", "query_vector", List.of(300, 1), "k", 10, "num_candidates", 5_000, "filter", filter);
        return client.search("vectors", obj("knn", knn)).findValues("_score");
    }

    /** Compares with {@code bool}, and checks that only the box's files tell the index from a twin that has no box. */
    private void assertBesideTwin(
            String name, ObjectNode definition, ObjIntConsumer<ObjectNode> finish, Runnable more) {
        definition.withObject("/settings").put("index.compound_format", false);
        ObjectNode withoutBox = definition.deepCopy();
        withoutBox.withObject("/mappings/properties").remove("box");
        try (BoxIndex index = new BoxIndex(client, name, schema).create(definition);
                BoxIndex twin = new BoxIndex(client, name + "-twin", schema).create(withoutBox)) {
            for (BoxIndex each : List.of(index, twin)) {
                Documents.append(each, 600, finish);
                Documents.append(each, 600, finish);
            }
            index.assertStructure().comparison().assertAll();
            index.merge().assertStructure().comparison().assertAll();
            more.run();

            Set<String> formats = formats(index);
            assertTrue(formats.removeIf(format -> format.contains("RangeBox")), formats::toString);
            assertEquals(formats(twin.merge()), formats);
        }
    }

    /** The names of the shard's segment files without the segment's name, which say what formats wrote them. */
    private static Set<String> formats(BoxIndex index) {
        Set<String> formats = new TreeSet<>();
        for (String file : ShardFiles.of(SharedNodes.single(), index).names()) {
            if (file.startsWith("_")) {
                formats.add(file.substring(ShardFiles.segmentOf(file).length()));
            }
        }
        return formats;
    }
}
