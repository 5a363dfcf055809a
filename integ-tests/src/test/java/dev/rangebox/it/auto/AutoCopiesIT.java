package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.BYTES;
import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.await;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each copy of a shard builds for itself what any of them has in use. */
class AutoCopiesIT {
    private final List<Node> nodes = SharedNodes.cluster().nodes();
    private final Client client = nodes.getFirst().client();

    @AfterEach
    void switchOff() {
        set(client, INDICES, null);
    }

    @Test
    void everyCopyBuildsAndAMovedOneBuildsAgain() {
        set(client, INDICES, "auto-copies");
        String exclude = "routing.allocation.exclude._name";
        Node first = nodes.get(0);
        Node second = nodes.get(1);
        Node third = nodes.get(2);
        try (AutoIndex index = AutoIndex.create(client, "auto-copies", "number_of_replicas", 1, exclude, third.name())
                .add(6000)) {
            JsonNode shards = new AutoIndex(third.client(), index.name()).tryBuild(search(STATUSES));
            assertEquals(obj("total", 2, "successful", 2, "failed", 0), shards);
            assertTrue(index.compare(search(STATUSES), on(first)));
            assertTrue(index.compare(search(STATUSES), on(second)));
            assertEquals(index.folder(first).bytes() + index.folder(second).bytes(), index.stat("size_in_bytes"));

            await("one copy to learn", () -> index.compare(search(BYTES), on(first)));
            await(
                    "the other to follow",
                    () -> index.folder(second).files("-column-").size() == 2);
            assertTrue(index.awaitBuilt().compare(search(BYTES), on(second)));

            client.put(index.path("_settings"), obj(exclude, first.name()));
            await(
                    "the new copy to follow",
                    () -> index.folder(third).files("-column-").size() == 2);
            index.folder(first).awaitGone();
            assertTrue(index.awaitBuilt().compare(search(BYTES), on(third)));
        }
    }

    private static String on(Node node) {
        return "&preference=_only_nodes:" + node.name();
    }
}
