package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.BYTES;
import static dev.rangebox.it.auto.AutoIndex.HOSTS;
import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.PANELS;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.SYSTEMS;
import static dev.rangebox.it.auto.AutoIndex.await;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** An operator's whole way: an existing index gets fast, survives a crash, and ends unchanged without the plugin. */
class BackingOutIT {
    private static final int LINES = 40_000;

    @Test
    void fromSlowToFastAndBack() {
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            Node node = distribution.node("backing-out").quickBoot().start();
            Client client = node.client();
            AutoIndex index = AutoIndex.create(client, "logs").add(LINES);
            client.post(index.path("_forcemerge?max_num_segments=1"));
            client.post(index.path("_refresh"));
            client.put(index.path("_settings"), obj("index.blocks.write", true));
            client.post(index.path("_flush"));
            JsonNode definition = client.get("/logs");
            Map<Path, Long> segments = segmentFiles(node, index);
            List<JsonNode> answers = answers(index);

            set(client, INDICES, "logs*");
            learn(index);
            crashInABuild(node, index);
            followARollover(client);
            assertEquals(answers, answers(index));

            node.stop();
            distribution.removePlugin();
            node.start();
            assertEquals(0, client.get("/_cat/plugins?format=json").size());
            client.get("/_cluster/health?wait_for_status=green");
            assertEquals(definition, client.get("/logs"));
            assertEquals(segments, segmentFiles(node, index));
            assertEquals(answers, answers(index));

            client.put("/_cluster/settings", obj("persistent", obj("archived.range_box.*", null)));
            Host.delete(node.data().resolve("range-box"));
            client.put(index.path("_settings"), obj("index.blocks.write", false));
            assertEquals(LINES + 10, index.add(10).client().count("logs", obj("match_all", obj())));
        }
    }

    private static void learn(AutoIndex index) {
        assertEquals(0, index.load(List.of(HOSTS)));
        assertEquals(0, index.stat("pending_builds") + index.stat("size_in_bytes"), "one search caused a build");
        index.load(List.of(STATUSES, SYSTEMS, BYTES));
        index.load(PANELS);
        index.awaitBuilt().assertAnswered(PANELS);
        assertEquals(Set.of("@timestamp", "status", "method", "host", "system", "bytes"), index.fields());
    }

    /** Sound files are used again. A damaged one, and what the crash left half written, are not. */
    private static void crashInABuild(Node node, AutoIndex index) {
        // The route also writes down what is in use, which the node otherwise does within a second.
        index.build(PANELS);
        BoxFolder folder = index.folder(node);
        Map<Path, Long> before = folder.stamps();
        List<Path> columns = folder.files("-column-");
        ObjectNode everything = obj("size", 0);
        for (String field : List.of("url", "client", "duration", "country", "browser", "version")) {
            everything.withObject("/aggs").set(field, obj("terms", obj("field", field)));
        }
        CompletableFuture<?> build = CompletableFuture.runAsync(() -> index.tryBuild(everything));
        while (folder.files(".tmp").isEmpty() && !build.isDone()) {
            Thread.onSpinWait();
        }
        node.kill();
        Host.write(folder.path().resolve("0.tmp"), "half a file");
        BoxFolder.Damage.FLIPPED.applyTo(columns.get(0));
        BoxFolder.Damage.TRUNCATED.applyTo(columns.get(1));
        BoxFolder.Damage.DELETED.applyTo(columns.get(2));

        node.start();
        index.awaitBuilt().assertAnswered(PANELS);
        assertEquals(List.of(), folder.files(".tmp"));
        Map<Path, Long> after = folder.stamps();
        Set<Path> builtAgain = before.keySet().stream()
                .filter(file -> !before.get(file).equals(after.get(file)))
                .collect(Collectors.toSet());
        assertEquals(Set.copyOf(columns.subList(0, 3)), builtAgain);
        assertEquals(folder.bytes(), index.stat("size_in_bytes"));
    }

    /** The stream is on this test's own node, since the test distribution cannot delete one. */
    private static void followARollover(Client client) {
        client.put(
                "/_index_template/web",
                obj("index_patterns", "logs-web", "data_stream", obj(), "template", AutoIndex.definition()));
        AutoIndex stream = new AutoIndex(client, "logs-web").add(3000).build(List.of(STATUSES));
        AutoIndex next = new AutoIndex(
                client,
                client.post(stream.path("_rollover")).required("new_index").asText());
        stream.add(3000);
        await("the next index to build unasked", () -> next.fields().contains("status"));
        next.awaitBuilt().assertAnswered(List.of(STATUSES));
    }

    private static List<JsonNode> answers(AutoIndex index) {
        return PANELS.stream().map(panel -> index.answer(search(panel), "")).toList();
    }

    /** When each file of a segment was written. */
    private static Map<Path, Long> segmentFiles(Node node, AutoIndex index) {
        Path shard = node.data().resolve("indices").resolve(index.uuid()).resolve("0/index");
        return new BoxFolder(shard)
                .files().stream()
                        .filter(file -> file.getFileName().toString().startsWith("_"))
                        .collect(Collectors.toMap(
                                file -> file, file -> file.toFile().lastModified()));
    }
}
