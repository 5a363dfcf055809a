package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.BYTES;
import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.MAX_DISK;
import static dev.rangebox.it.auto.AutoIndex.PANELS;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.SYSTEMS;
import static dev.rangebox.it.auto.AutoIndex.await;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import dev.rangebox.nodes.Response;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a node learns, and how its files follow the segments, the index and the settings. */
class AutoBoxesIT {
    private static final int LINES = 6000;

    private final Node node = SharedNodes.single();
    private final Client client = node.client();

    @BeforeEach
    void switchOn() {
        set(client, INDICES, "auto-*,-auto-excluded");
    }

    @AfterEach
    void switchOff() {
        set(client, INDICES, null);
    }

    @Test
    void filesFollowSegmentsAndGoWithTheSettingOrTheIndex() {
        BoxFolder folder;
        try (AutoIndex index = AutoIndex.create(client, "auto-life").add(LINES).build(List.of(STATUSES))) {
            folder = index.folder(node);
            assertEquals(Set.of("@timestamp", "status"), index.fields());
            assertEquals(folder.bytes(), index.stat("size_in_bytes"));
            int perSegment = folder.stamps().size();

            index.add(LINES / 2);
            await("the new segment's files", () -> folder.stamps().size() == 2 * perSegment);
            index.awaitBuilt().assertAnswered(List.of(STATUSES));

            Set<Path> before = folder.stamps().keySet();
            client.post(index.path("_forcemerge?max_num_segments=1"));
            client.post(index.path("_refresh"));
            index.awaitBuilt().assertAnswered(List.of(STATUSES));
            assertEquals(perSegment, folder.stamps().size());
            assertTrue(before.stream().noneMatch(Files::exists));

            set(client, INDICES, "another");
            folder.awaitGone();
            assertTrue(index.stats().isMissingNode());
            assertEquals(0, index.load(List.of(STATUSES)));

            switchOn();
            index.build(List.of(STATUSES)).assertAnswered(List.of(STATUSES));
        }
        new BoxFolder(folder.path().getParent()).awaitGone();
    }

    @Test
    void aFieldIsStoredOnceAndSearchesWithoutBoxesTeachNothing() {
        try (AutoIndex index = AutoIndex.create(client, "auto-once").add(LINES)) {
            ObjectNode off = search(SYSTEMS).set("ext", obj("range_box", obj("rewrite", false)));
            for (int i = 0; i < 20; i++) {
                index.answer(off, "");
                client.post(index.path("_range_box/explain"), search(SYSTEMS));
            }
            assertEquals(0, index.stat("pending_builds") + index.stat("size_in_bytes"));

            // One of these has no time range, and both need the systems.
            index.tryBuild(SYSTEMS.shape());
            index.build(List.of(SYSTEMS));
            assertEquals(1, index.folder(node).files("-column-").size());
            assertEquals(1, index.folder(node).files("-order-").size());
        }
    }

    @Test
    void aSearchThatPassesAnIndexByBuildsNothingThere() {
        try (AutoIndex index = AutoIndex.create(client, "auto-old").add(100)) {
            JsonNode later = obj("range", obj("@timestamp", obj("gte", "2030-01-01")));
            JsonNode shards = index.tryBuild(search(SYSTEMS).set("query", later));
            assertEquals(1, shards.required("successful").asInt());
            assertEquals(Set.of(), index.fields());
        }
    }

    @Test
    void anEmptyIndexBuildsForItsFirstDocuments() {
        try (AutoIndex index = AutoIndex.create(client, "auto-empty").build(List.of(BYTES))) {
            index.add(LINES).awaitBuilt().assertAnswered(List.of(BYTES));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"standard", "logsdb", "time_series", "columnar"})
    void aReadOnlyIndexOfAnyModeIsAnswered(String mode) {
        SharedNodes.assumeMode(mode);
        ObjectNode definition = AutoIndex.definition("mode", mode);
        if (mode.equals("time_series")) {
            definition.withObject("/settings").put("routing_path", "url");
            definition.withObject("/mappings/properties/url").put("time_series_dimension", true);
        }
        client.put("/auto-mode", definition);
        try (AutoIndex index = new AutoIndex(client, "auto-mode").add(LINES)) {
            client.put(index.path("_settings"), obj("index.blocks.read_only", true));
            try {
                index.build(PANELS).assertAnswered(PANELS);
            } finally {
                client.put(index.path("_settings"), obj("index.blocks.read_only", null));
            }
        }
    }

    @Test
    void badRequestsNameTheirCause() {
        try (AutoIndex index = AutoIndex.create(client, "auto-errors").add(10);
                AutoIndex excluded = AutoIndex.create(client, "auto-excluded")) {
            assertRefused("POST", excluded.path("_range_box/build"), search(SYSTEMS), INDICES);
            assertRefused("POST", "/nothing-*/_range_box/build", search(SYSTEMS), INDICES);
            JsonNode both = new AutoIndex(client, "auto-e*").tryBuild(search(SYSTEMS));
            assertEquals(obj("total", 1, "successful", 1, "failed", 0), both);

            String build = index.path("_range_box/build");
            assertRefused("POST", build, obj("aggs", obj("a", obj("terms", obj("field", "message")))), "message");
            assertRefused("POST", build, obj("query", obj("range", obj("bytes", obj("gt", "many")))), "many");
            assertRefused("POST", build, obj("unknown", 1), "unknown");
            assertEquals(
                    404,
                    client.send("POST", "/auto-absent/_range_box/build", obj()).status());
            assertTrue(client.send("POST", build, null).ok());
        }
        assertRefused("PUT", "/_cluster/settings", obj("persistent", obj(MAX_DISK, "lots")), MAX_DISK);
        assertRefused("PUT", "/_cluster/settings", obj("persistent", obj(INDICES, "-")), INDICES);
    }

    private void assertRefused(String method, String path, JsonNode body, String cause) {
        Response response = client.send(method, path, body);
        assertEquals(400, response.status(), response::body);
        assertTrue(response.body().contains(cause), response::body);
    }
}
