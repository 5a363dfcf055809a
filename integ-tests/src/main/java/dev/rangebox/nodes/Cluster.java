package dev.rangebox.nodes;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** Several nodes that form one cluster, each able to be the master and to hold data. */
public record Cluster(List<Node> nodes) {
    /** Starts nodes that have not run before, all at once, and waits until they have found each other. */
    public static Cluster start(String name, List<Node> nodes) {
        List<String> names = nodes.stream().map(Node::name).toList();
        nodes.forEach(node -> enrol(node, name).setting("cluster.initial_master_nodes", names));
        Cluster cluster = new Cluster(List.copyOf(nodes));
        cluster.startStopped();
        return cluster;
    }

    /** A step of a rolling upgrade: stops a node, and starts on its data another that has not run before. */
    public Cluster replace(Node old, Node successor) {
        String name = client().get("/_cluster/health").required("cluster_name").asText();
        old.stop();
        enrol(successor, name).setting("path.data", old.data().toString());
        Cluster cluster = new Cluster(
                nodes.stream().map(node -> node.equals(old) ? successor : node).toList());
        cluster.startStopped();
        return cluster;
    }

    /** A client of the first node that is running. */
    public Client client() {
        return nodes.stream().filter(Node::isRunning).findFirst().orElseThrow().client();
    }

    /** Starts the nodes that are not running, and waits until all have joined. */
    public void startStopped() {
        List<Node> stopped = nodes.stream().filter(node -> !node.isRunning()).toList();
        stopped.forEach(Node::launch);
        stopped.forEach(Node::awaitPorts);
        String seeds = nodes.stream().map(node -> node.address("transport")).collect(Collectors.joining("\n"));
        nodes.forEach(node -> Host.write(node.config().resolve("unicast_hosts.txt"), seeds));
        stopped.forEach(Node::awaitReady);
        String health = "/_cluster/health?wait_for_nodes=" + nodes.size();
        Host.await(
                "all nodes to join",
                Duration.ofMinutes(3),
                () -> client().send("GET", health, null).ok());
    }

    private static Node enrol(Node node, String cluster) {
        return node.setting("cluster.name", cluster)
                .setting("discovery.type", "multi-node")
                .setting("discovery.seed_hosts", List.of())
                .setting("discovery.seed_providers", "file")
                .setting("discovery.initial_state_timeout", "0s");
    }
}
