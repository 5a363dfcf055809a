package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.nodes.Client;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The zip installs, and every kind of node loads it. */
class InstallIT {
    @Test
    void singleNode() {
        assertEquals(List.of("range-box"), plugins(SharedNodes.single().client()));
    }

    @Test
    void securedNode() {
        Client admin = SharedNodes.secured().client();
        assertEquals(List.of("range-box"), plugins(admin));
        assertEquals(
                401, admin.as("stranger", "no-password").send("GET", "/", null).status());
    }

    @Test
    void threeNodes() {
        assertEquals(
                List.of("range-box", "range-box", "range-box"),
                plugins(SharedNodes.cluster().client()));
    }

    private static List<String> plugins(Client client) {
        return client.get("/_cat/plugins?format=json").findValuesAsText("component");
    }
}
