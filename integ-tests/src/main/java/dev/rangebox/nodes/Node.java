package dev.rangebox.nodes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One Elasticsearch process on free loopback ports, with its own configuration and data.
 *
 * <p>By default it is a cluster of its own with a 512 MB heap and no security. Changes to its configuration apply
 * when it next starts. Its ports change at each start; its {@link #client()} follows them.
 */
public final class Node {
    /** The superuser of a {@link #secured()} node. */
    public static final String ADMIN = "test-admin";

    private static final String ADMIN_PASSWORD = "test-admin-password";
    private static final Duration BOOT_LIMIT = Duration.ofMinutes(5);

    private final Distribution distribution;
    private final String name;
    private final Path folder;
    private final Path log;
    private final Map<String, Object> settings = new LinkedHashMap<>();
    private final List<String> jvmOptions = new ArrayList<>();
    private Client client = new Client(this::uri);
    private int heapMegabytes = 512;
    private volatile @Nullable Process process;
    private volatile @Nullable URI uri;

    Node(Distribution distribution, String name, Path folder) {
        this.distribution = distribution;
        this.name = name;
        this.folder = folder;
        this.log = Checkout.current().logs().resolve(name + ".log");
        Host.write(log, "");
        Host.write(config().resolve("unicast_hosts.txt"), "");
        Host.run(new ProcessBuilder("cp", "-R", distribution.home().resolve("config") + "/.", config().toString()));
        settings.put("cluster.name", name);
        settings.put("node.name", name);
        settings.put("path.data", folder.resolve("data").toString());
        settings.put("path.logs", folder.resolve("logs").toString());
        settings.put("path.repo", distribution.snapshots().toString());
        settings.put("network.host", "127.0.0.1");
        settings.put("http.port", 0);
        settings.put("transport.port", 0);
        settings.put("node.portsfile", true);
        settings.put("discovery.type", "single-node");
        settings.put("cluster.routing.allocation.disk.threshold_enabled", false);
        settings.put("xpack.security.enabled", false);
    }

    /** Sets a line of {@code elasticsearch.yml}. */
    public Node setting(String key, Object value) {
        settings.put(key, value);
        return this;
    }

    public Node heapMegabytes(int megabytes) {
        heapMegabytes = megabytes;
        return this;
    }

    /** Adds options of the node's JVM, such as those of a profiler. */
    public Node jvmOptions(List<String> options) {
        jvmOptions.addAll(options);
        return this;
    }

    /** Keeps the data in a folder that outlives the distribution, and that an earlier node may have filled. */
    public Node keepDataIn(Path parent) {
        Path data = parent.toAbsolutePath().resolve(name);
        Host.run(new ProcessBuilder("mkdir", "-p", data.toString()));
        Host.handOver(data);
        return setting("path.data", data.toString());
    }

    /** Trades peak speed for a boot that takes far less processor time. Not for anything that is timed. */
    public Node quickBoot() {
        jvmOptions.addAll(List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:-AlwaysPreTouch",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote"));
        return this;
    }

    /** Turns security on, with a trial licence. {@link #client()} is then the superuser {@link #ADMIN}. */
    public Node secured() {
        setting("xpack.security.enabled", true);
        setting("xpack.security.autoconfiguration.enabled", false);
        setting("xpack.license.self_generated.type", "trial");
        Host.handOver(folder);
        Host.run(distribution.command(
                config(), "elasticsearch-users", "useradd", ADMIN, "-p", ADMIN_PASSWORD, "-r", "superuser"));
        client = client.as(ADMIN, ADMIN_PASSWORD);
        return this;
    }

    /** Starts the node and waits until all its primary shards are ready. */
    public Node start() {
        launch();
        awaitPorts();
        awaitReady();
        return this;
    }

    /** Starts the node and waits until it knows its indices, whether or not their shards open. */
    public Node startEvenIfRed() {
        launch();
        awaitPorts();
        awaitAnswer("/_cat/indices");
        return this;
    }

    /** Shuts the node down in order, as {@code kill} does. */
    public void stop() {
        end(false);
    }

    /** Ends the node at once, as {@code kill -9} does. */
    public void kill() {
        end(true);
    }

    public String name() {
        return name;
    }

    public Client client() {
        return client;
    }

    public boolean isRunning() {
        Process running = process;
        return running != null && running.isAlive();
    }

    /** Where the node takes HTTP requests. */
    public URI uri() {
        URI known = uri;
        if (known == null) {
            throw new IllegalStateException("node " + name + " has not started");
        }
        return known;
    }

    public Path data() {
        return Path.of(String.valueOf(settings.get("path.data")));
    }

    /** All that the node has printed, through all its starts. */
    public String log() {
        return Host.read(log);
    }

    /** The bytes of heap in use after a full collection. */
    public long liveHeapBytes() {
        String pid = client.get("/_nodes/_local/process").findValue("id").asText();
        Path jcmd = distribution.jdk().resolve("bin/jcmd");
        String histogram = Host.run(Host.unprivileged(List.of(jcmd.toString(), pid, "GC.class_histogram"))
                        .directory(folder.toFile()))
                .strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
    }

    Path config() {
        return folder.resolve("config");
    }

    void launch() {
        if (isRunning()) {
            throw new IllegalStateException("node " + name + " is already running");
        }
        Host.delete(folder.resolve("logs"));
        Host.write(config().resolve("elasticsearch.yml"), Json.pretty(settings));
        String heap = "-Xms" + heapMegabytes + "m\n-Xmx" + heapMegabytes + "m\n";
        Host.write(config().resolve("jvm.options.d/node.options"), heap + String.join("\n", jvmOptions) + "\n");
        Host.handOver(folder);
        try {
            process = distribution
                    .command(config(), "elasticsearch")
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void awaitPorts() {
        Host.await("node " + name + " to open its ports; see " + log, BOOT_LIMIT, () -> {
            requireRunning();
            return !address("http").isEmpty() && !address("transport").isEmpty();
        });
        uri = URI.create("http://" + address("http"));
    }

    void awaitReady() {
        awaitAnswer("/_cluster/health?wait_for_status=yellow&timeout=5s");
    }

    /** The host and port that the node bound for {@code http} or {@code transport}, or nothing before it has. */
    String address(String protocol) {
        return Host.read(folder.resolve("logs").resolve(protocol + ".ports")).strip();
    }

    private void awaitAnswer(String path) {
        Host.await("node " + name + " to be ready; see " + log, BOOT_LIMIT, () -> {
            requireRunning();
            return client.send("GET", path, null).ok();
        });
    }

    private void requireRunning() {
        if (!isRunning()) {
            List<String> lines = log().lines().toList();
            String tail = String.join("\n", lines.subList(Math.max(0, lines.size() - 40), lines.size()));
            throw new IllegalStateException("node " + name + " has ended; the end of " + log + ":\n" + tail);
        }
    }

    private void end(boolean forcibly) {
        Process launcher = process;
        if (launcher == null) {
            return;
        }
        // The server is a child of the process that was started.
        List<ProcessHandle> family = Stream.concat(launcher.descendants(), Stream.of(launcher.toHandle()))
                .toList();
        if (forcibly) {
            family.forEach(ProcessHandle::destroyForcibly);
        } else {
            launcher.toHandle().destroy();
        }
        Host.await("node " + name + " to end", BOOT_LIMIT, () -> family.stream().noneMatch(Host::isAtWork));
        launcher.onExit().join();
        process = null;
    }
}
