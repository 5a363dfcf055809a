package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Cluster;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin builds for the previous Elasticsearch and works there, and a cluster is upgraded node by node. */
@Slow
class UpgradeIT {
    private static final String PREVIOUS = "9.5.2";

    @Test
    void rollingUpgrade(@TempDir Path folder) {
        Checkout clone = Builds.freshClone(folder);
        String version = "-Delasticsearch.version=" + PREVIOUS;
        Builds.maven(clone.root(), version, "-DskipTests", "-pl", "integ-tests", "-am", "pre-integration-test");
        try (Distribution previous = Distribution.install(clone);
                Distribution current = Distribution.install(Checkout.current())) {
            List<Node> old = List.of(
                    previous.node("old-1").quickBoot(), previous.node("old-2").quickBoot());
            Cluster cluster = Cluster.start("upgrade", old);
            assertEquals(2, nodesOnPreviousVersion(cluster));
            DemoIT.assertTour(cluster.client());
            List<BoxIndex> indices = write(cluster.client());

            // An old node may not join a cluster whose master is new, so the master goes last.
            String master = cluster.client()
                    .get("/_cat/master?format=json")
                    .at("/0/node")
                    .asText();
            List<Node> turns = old.getLast().name().equals(master) ? old : old.reversed();
            for (int upgraded = 1; upgraded <= old.size(); upgraded++) {
                cluster = cluster.replace(
                        turns.get(upgraded - 1), current.node("new-" + upgraded).quickBoot());
                assertEquals(old.size() - upgraded, nodesOnPreviousVersion(cluster));
                for (Node node : cluster.nodes()) {
                    indices.replaceAll(index -> index.copy(node.client(), index.name()));
                    indices.forEach(index ->
                            index.awaitGreen().assertAnswersFromStructure().fill());
                }
            }
            indices.forEach(index -> index.merge().assertAnswersFromStructure());
        }
    }

    private static List<BoxIndex> write(Client client) {
        List<BoxIndex> indices = new ArrayList<>();
        for (String profile : List.of("compact", "balanced", "guaranteed")) {
            for (int axes = 2; axes <= 3; axes++) {
                String name = profile + "-" + axes;
                Schema schema = Schema.withAxes(Seeds.random(name), profile, axes);
                BoxIndex index = BoxIndex.create(client, name, schema, "index.number_of_replicas", 1)
                        .awaitGreen();
                indices.add(index.addSegments(2, 3_000).merge().fill().assertAnswersFromStructure());
            }
        }
        return indices;
    }

    private static long nodesOnPreviousVersion(Cluster cluster) {
        return cluster.client().get("/_cat/nodes?format=json&h=version").findValuesAsText("version").stream()
                .filter(PREVIOUS::equals)
                .count();
    }
}
