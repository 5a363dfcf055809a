package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.SYSTEMS;
import static dev.rangebox.it.auto.AutoIndex.await;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import dev.rangebox.nodes.Response;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Who may build, and what a user learns of the boxes that others have caused. */
class AutoSecurityIT {
    private static final String NAME = "auto-secured";

    private final Client admin = SharedNodes.secured().client();

    @AfterEach
    void switchOff() {
        set(admin, INDICES, null);
    }

    @Test
    void aRestrictedUserSpoilsNothingAndLearnsNothing() {
        set(admin, INDICES, NAME);
        ObjectNode restricted = role("read", "monitor");
        restricted.set("field_security", obj("grant", List.of("*"), "except", List.of("status", "@timestamp")));
        restricted.set("query", obj("term", obj("method", "GET")));
        Map<String, Client> users = FileRealm.add(
                SharedNodes.secured(),
                Map.of("auto-restricted", restricted, "auto-manager", role("manage"), "auto-reader", role("read")));
        try (AutoIndex index = AutoIndex.create(admin, NAME).add(6000)) {
            AutoIndex hiding = new AutoIndex(users.get("auto-restricted"), NAME);
            await("the restricted user's searches to build", () -> hiding.compare(SYSTEMS.shape(), ""));
            index.awaitBuilt().assertAnswered(List.of(SYSTEMS));

            Response refused = users.get("auto-reader").send("POST", index.path("_range_box/build"), search(STATUSES));
            assertEquals(403, refused.status(), refused::body);
            new AutoIndex(users.get("auto-manager"), NAME).build(List.of(STATUSES));
            index.assertAnswered(List.of(STATUSES));
            hiding.compare(STATUSES.shape(), "");
            hiding.compare(search(SYSTEMS), "");

            assertEquals(Set.of("@timestamp", "status", "system"), index.fields());
            assertEquals(Set.of("system"), hiding.fields());
            assertTrue(hiding.stat("size_in_bytes") < index.stat("size_in_bytes"));
            String explained = hiding.client()
                    .post(index.path("_range_box/explain"), SYSTEMS.shape())
                    .toString();
            assertTrue(explained.contains("_auto"), explained);
            assertFalse(explained.contains("status") || explained.contains("@timestamp"), explained);
        }
    }

    private static ObjectNode role(String... privileges) {
        return obj("names", List.of(NAME), "privileges", List.of(privileges));
    }
}
