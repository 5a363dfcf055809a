package dev.rangebox.it;

import static dev.rangebox.it.ValueType.DATE;
import static dev.rangebox.it.ValueType.GEO_POINT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Cluster;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Three nodes with replicas. */
class ClusterIT {
    private final Cluster cluster = SharedNodes.cluster();
    private final Client client = cluster.client();
    private final Schema schema = Schema.of(Seeds.random("cluster"), "balanced", GEO_POINT, DATE);

    @Test
    void peerRecoveryAndRelocationWhileIndexingAndSearching() {
        String origin = cluster.nodes().getFirst().name();
        try (BoxIndex index = BoxIndex.create(
                client,
                "moving",
                schema,
                "index.number_of_shards",
                2,
                "index.routing.allocation.require._name",
                origin)) {
            index.fill().flush();
            try (Traffic traffic = Traffic.on(index)) {
                traffic.awaitRounds(2);
                index.set("index.routing.allocation.require._name", null, "index.number_of_replicas", 1)
                        .awaitGreen();
                traffic.awaitRounds(2);
                index.set("index.routing.allocation.exclude._name", origin);
                Host.await(
                        "the shards to leave " + origin,
                        Duration.ofMinutes(2),
                        () -> holders(index).stream().noneMatch(node -> node.contains(origin)));
                traffic.awaitRounds(2);
            }
            assertEquals(
                    List.of("PEER", "PEER", "PEER", "PEER"),
                    index.awaitGreen().client().get(index.path("_recovery")).findValuesAsText("type"));
            index.refresh().assertAnswersFromStructure().merge().assertAnswersFromStructure();
        }
    }

    @Test
    void losingANodeWhileIndexingAndSearching() {
        Node lost = cluster.nodes().getLast();
        try (BoxIndex index = BoxIndex.create(
                client,
                "surviving",
                schema,
                "index.number_of_shards",
                3,
                "index.number_of_replicas",
                1,
                "index.unassigned.node_left.delayed_timeout",
                0)) {
            index.awaitGreen().fill();
            assertTrue(holders(index).contains(lost.name()));
            try (Traffic traffic = Traffic.on(index)) {
                traffic.awaitRounds(2);
                lost.kill();
                traffic.awaitRounds(3);
                index.awaitGreen();
            }
            assertFalse(holders(index).contains(lost.name()));
            index.refresh().assertAnswersFromStructure();

            cluster.startStopped();
            index.set("index.number_of_replicas", 2).awaitGreen();
            index.copy(lost.client(), index.name()).fill().assertAnswersFromStructure();
        }
    }

    @Test
    void aMergeReportsADamagedPrimaryAndItsReplicaTakesOver() {
        try (BoxIndex index = BoxIndex.create(
                client, "damaged-primary", schema, "index.number_of_replicas", 1, "index.compound_format", false)) {
            index.awaitGreen().fill().merge().fill().flush();
            String primary = client.get("/_cat/shards/damaged-primary?format=json&s=prirep")
                    .at("/0/node")
                    .asText();
            Node node = cluster.nodes().stream()
                    .filter(each -> each.name().equals(primary))
                    .findAny()
                    .orElseThrow();
            ShardFiles.of(node, index).damageBox();

            client.send("POST", index.path("_forcemerge?max_num_segments=1"), null);
            Host.await(
                    "the corruption to be reported",
                    Duration.ofMinutes(1),
                    () -> node.log()
                            .lines()
                            .anyMatch(line -> line.contains("CorruptIndexException") && line.contains("RangeBox")));
            Host.await(
                    "the replica to take over",
                    Duration.ofMinutes(1),
                    () -> client.get("/_cluster/state/metadata/damaged-primary")
                                    .findValue("primary_terms")
                                    .required("0")
                                    .asInt()
                            > 1);
            index.awaitGreen()
                    .refresh()
                    .assertAnswersFromStructure()
                    .fill()
                    .merge()
                    .assertAnswersFromStructure();
        }
    }

    private List<String> holders(BoxIndex index) {
        return client.get("/_cat/shards/" + index.name() + "?format=json").findValuesAsText("node");
    }
}
