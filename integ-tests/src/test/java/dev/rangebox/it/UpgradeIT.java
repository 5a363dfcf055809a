package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Cluster;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster is upgraded node by node, from the previous Elasticsearch and from the previous plugin. */
@Slow
class UpgradeIT {
    private static final String PREVIOUS = "9.5.2";

    /** The commit that released version 0 of the format. */
    private static final String FIRST_RELEASE = "09b9b71";

    @Test
    void fromThePreviousElasticsearch(@TempDir Path folder) {
        Checkout clone = Builds.freshClone(folder);
        String version = "-Delasticsearch.version=" + PREVIOUS;
        Builds.maven(clone.root(), version, "-DskipTests", "-pl", "integ-tests", "-am", "pre-integration-test");
        try (Distribution previous = Distribution.install(clone);
                Distribution current = Distribution.install(Checkout.current())) {
            Cluster cluster = start(previous);
            assertEquals(2, nodesOnPreviousVersion(cluster));
            DemoIT.assertTour(cluster.client());
            List<Long> left = new ArrayList<>();
            upgrade(cluster, current, mixed -> left.add(nodesOnPreviousVersion(mixed)));
            assertEquals(List.of(1L, 0L), left);
        }
    }

    @Test
    void fromTheFirstReleaseOfThePlugin(@TempDir Path folder) {
        Checkout clone = Builds.freshClone(folder);
        Builds.run(clone.root(), "git", "checkout", "--quiet", FIRST_RELEASE);
        Builds.maven(clone.root(), "-Dquick", "-Dmaven.test.skip=true", "-pl", "plugin", "-am", "package");
        try (Distribution previous = Distribution.install(Checkout.current().distributionZip(), clone.pluginZip());
                Distribution current = Distribution.install(Checkout.current())) {
            upgrade(start(previous), current, mixed -> {});
        }
    }

    private static Cluster start(Distribution distribution) {
        return Cluster.start(
                "upgrade",
                List.of(
                        distribution.node("old-1").quickBoot(),
                        distribution.node("old-2").quickBoot()));
    }

    /** Replaces each node in turn. Between the turns, every node takes writes, searches and statistics. */
    private static void upgrade(Cluster cluster, Distribution current, Consumer<Cluster> afterTurn) {
        List<BoxIndex> indices = write(cluster.client());
        List<Node> old = List.copyOf(cluster.nodes());
        // An old node may not join a cluster whose master is new, so the master goes last.
        String master =
                cluster.client().get("/_cat/master?format=json").at("/0/node").asText();
        for (Node turn : old.getLast().name().equals(master) ? old : old.reversed()) {
            cluster = cluster.replace(
                    turn, current.node(turn.name().replace("old", "new")).quickBoot());
            afterTurn.accept(cluster);
            for (Node node : cluster.nodes()) {
                indices.replaceAll(index -> index.copy(node.client(), index.name()));
                indices.forEach(
                        index -> index.awaitGreen().assertAnswersFromStructure().fill());
                JsonNode shards = node.client().get("/_range_box/stats").required("_shards");
                assertEquals(0, shards.required("failed").asInt(), shards::toString);
            }
        }
        indices.forEach(index -> index.merge().assertAnswersFromStructure());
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
