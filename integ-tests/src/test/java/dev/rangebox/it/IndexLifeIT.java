package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An index with a box goes through what operators do to indices, and still answers and writes the structure. */
class IndexLifeIT {
    private final Client client = SharedNodes.single().client();
    private final Schema schema = Schema.withAxes(Seeds.random("life"), "balanced", 3);

    @Test
    void closeAndOpen() {
        try (BoxIndex index = BoxIndex.create(client, "reopened", schema)) {
            assertAlive(index.fill().add(50).reopen().refresh());
        }
    }

    @ParameterizedTest
    @CsvSource({"_clone,2,2", "_shrink,4,2", "_split,1,4"})
    void resize(String operation, int shardsBefore, int shardsAfter) {
        try (BoxIndex source = BoxIndex.create(
                                client, "resize" + operation, schema, "index.number_of_shards", shardsBefore)
                        .fill();
                BoxIndex target = source.copy(client, "resized" + operation)) {
            source.set("index.blocks.write", true);
            JsonNode settings = obj(
                    "index.number_of_shards", shardsAfter, "index.number_of_replicas", 0, "index.blocks.write", null);
            client.post(source.path(operation + "/" + target.name()), obj("settings", settings));
            assertAlive(target.awaitGreen().refresh());
        }
    }

    @Test
    void snapshotAndRestore() {
        try (BoxIndex source = BoxIndex.create(client, "saved", schema).fill();
                BoxIndex restored = source.copy(client, "saved-restored")) {
            saveAndRestore(source, "fs", obj());
            assertAlive(restored.awaitGreen());
        }
    }

    /** Such an index has an engine of its own, although the plugin's setting travels with it. */
    @Test
    void sourceOnlySnapshot() {
        try (BoxIndex source = BoxIndex.create(client, "sources", schema).fill();
                BoxIndex restored = source.copy(client, "sources-restored");
                BoxIndex rebuilt = source.copy(client, "sources-rebuilt").create(BoxIndex.definition(schema))) {
            saveAndRestore(source, "source", obj("delegate_type", "fs"));
            restored.awaitGreen();
            assertEquals(
                    List.of("true"),
                    client.get(restored.path("_settings?flat_settings=true"))
                            .findValuesAsText("index.range_box.enabled"));

            Documents.copy(client, restored.name(), rebuilt.name());
            rebuilt.assertAnswersFromStructure();
        }
    }

    @Test
    void componentTemplates() {
        ObjectNode fields = BoxIndex.definition(schema);
        JsonNode box = fields.withObject("/mappings/properties").remove("box");
        ObjectNode whole = BoxIndex.definition(schema);
        client.put("/_component_template/composed-fields", obj("template", fields));
        // A component template must be valid alone, so the one with the box repeats the dimensions.
        client.put("/_component_template/composed-box", obj("template", whole.without("settings")));
        client.put(
                "/_index_template/composed",
                obj("index_patterns", "composed-*", "composed_of", List.of("composed-fields", "composed-box")));
        try (BoxIndex index = new BoxIndex(client, "composed-1", schema)) {
            assertAlive(index.fill());
            assertEquals(
                    box.get("dimensions"), client.get(index.path("_mapping")).findValue("dimensions"));
        } finally {
            client.delete("/_index_template/composed");
            client.delete("/_component_template/composed-*");
        }
    }

    /** The test distribution has no route to delete a data stream, so this one stays. */
    @Test
    void dataStreamThatGetsItsBoxAtARollover() {
        BoxIndex stream = new BoxIndex(client, "stream", schema);
        ObjectNode withoutBox = BoxIndex.definition(schema);
        withoutBox.withObject("/mappings/properties").remove("box");
        putStreamTemplate(withoutBox);
        Documents.append(stream, 300, (document, i) -> document.put("@timestamp", i));
        putStreamTemplate(BoxIndex.definition(schema));

        String[] generations = new String[2];
        for (int i = 0; i < generations.length; i++) {
            generations[i] =
                    client.post("/stream/_rollover").required("new_index").asText();
            Documents.append(stream, 800, (document, at) -> document.put("@timestamp", at));
            stream.copy(client, generations[i]).assertStructure();
        }
        stream.copy(client, String.join(",", generations)).comparison().assertAll();

        Schema.Twins twins = schema.query(Seeds.random("stream"));
        twins.box().withObject("/range_box").put("ignore_unmapped", true);
        assertEquals(client.count(String.join(",", generations), twins.bool()), client.count("stream", twins.box()));
        assertEquals(2, client.get("/stream/_range_box/stats").findValues("box").size());
    }

    private void putStreamTemplate(JsonNode template) {
        client.put(
                "/_index_template/stream", obj("index_patterns", "stream", "data_stream", obj(), "template", template));
    }

    /** Restores the index under its name with {@code -restored} after it. */
    private void saveAndRestore(BoxIndex index, String type, ObjectNode settings) {
        String repository = "/_snapshot/" + index.name();
        settings.put(
                "location",
                SharedNodes.distribution().snapshots().resolve(index.name()).toString());
        client.put(repository, obj("type", type, "settings", settings));
        JsonNode snapshot = client.put(
                repository + "/first?wait_for_completion=true",
                obj("indices", index.name(), "include_global_state", false));
        assertEquals("SUCCESS", snapshot.at("/snapshot/state").asText(), snapshot::toString);
        client.post(
                repository + "/first/_restore?wait_for_completion=true",
                obj("rename_pattern", ".+", "rename_replacement", "$0-restored"));
        client.delete(repository);
    }

    private static void assertAlive(BoxIndex index) {
        index.assertAnswersFromStructure()
                .fill()
                .assertAnswersFromStructure()
                .merge()
                .assertAnswersFromStructure();
    }
}
