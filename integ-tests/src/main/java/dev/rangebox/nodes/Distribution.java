package dev.rangebox.nodes;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * An Elasticsearch distribution, unpacked into a temporary folder, with the plugin installed.
 *
 * <pre>{@code
 * try (Distribution distribution = Distribution.install(Checkout.current())) {
 *     Client client = distribution.node("example").start().client();
 *     client.get("/_cat/plugins?format=json");
 * }
 * }</pre>
 *
 * <p>Closing it, or the end of this JVM, kills its nodes and deletes the folder with their data.
 */
public final class Distribution implements AutoCloseable {
    private final Path folder;
    private final Path jdk;
    private final List<Node> nodes = new CopyOnWriteArrayList<>();

    private Distribution(Path folder) {
        this.folder = folder;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        this.jdk = readableJdk(folder);
    }

    /** Unpacks the distribution that a checkout was built for, and installs its zip with {@code elasticsearch-plugin}. */
    public static Distribution install(Checkout checkout) {
        return install(checkout.distributionZip(), checkout.pluginZip());
    }

    /** As {@link #install(Checkout)}, from any two zips. */
    public static Distribution install(Path distributionZip, Path pluginZip) {
        try {
            Distribution distribution =
                    new Distribution(Files.createTempDirectory("range-box-").toRealPath());
            unzip(distributionZip, distribution.home());
            Files.copy(pluginZip, distribution.folder.resolve("plugin.zip"));
            Files.createDirectories(distribution.folder.resolve("tmp"));
            Files.createDirectories(distribution.snapshots());
            Host.handOver(distribution.folder);
            distribution.installPlugin();
            return distribution;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A node that is not started yet. Its name must be new to this distribution. */
    public Node node(String name) {
        if (nodes.stream().anyMatch(node -> node.name().equals(name))) {
            throw new IllegalArgumentException("there is already a node named " + name);
        }
        Node node = new Node(this, name, folder.resolve("nodes").resolve(name));
        nodes.add(node);
        return node;
    }

    /** The folder under which every node may keep {@code fs} snapshot repositories. */
    public Path snapshots() {
        return folder.resolve("snapshots");
    }

    /** Installs the plugin, which {@link #install} has done already unless it was removed since. */
    public void installPlugin() {
        String zip = folder.resolve("plugin.zip").toUri().toString();
        Host.run(command(home().resolve("config"), "elasticsearch-plugin", "install", "--batch", zip));
    }

    /** Removes the plugin. Nodes notice when they next start. */
    public void removePlugin() {
        Host.run(command(home().resolve("config"), "elasticsearch-plugin", "remove", "range-box"));
    }

    @Override
    public synchronized void close() {
        nodes.forEach(Node::kill);
        Host.delete(folder);
    }

    Path jdk() {
        return jdk;
    }

    Path home() {
        return folder.resolve("home");
    }

    /** One of the scripts in {@code bin}, ready to run with the given configuration folder. */
    ProcessBuilder command(Path config, String script, String... arguments) {
        List<String> line = new ArrayList<>();
        line.add(home().resolve("bin").resolve(script).toString());
        Collections.addAll(line, arguments);
        ProcessBuilder command = Host.unprivileged(line).directory(home().toFile());
        Map<String, String> environment = command.environment();
        environment.keySet().removeIf(name -> name.startsWith("ES_") || name.contains("JAVA_"));
        environment.put("ES_JAVA_HOME", jdk.toString());
        environment.put("ES_PATH_CONF", config.toString());
        environment.put("ES_TMPDIR", folder.resolve("tmp").toString());
        environment.put("CLI_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + folder.resolve("tmp"));
        return command;
    }

    /** This JVM's JDK, or a copy if the nodes' user cannot reach it, as under root's home. */
    private static Path readableJdk(Path folder) {
        Path jdk = Path.of(System.getProperty("java.home"));
        List<String> probe = List.of("sh", "-c", "test -x \"$0\" && echo yes || echo no", jdk + "/bin/java");
        if (Host.run(Host.unprivileged(probe)).strip().endsWith("yes")) {
            return jdk;
        }
        Path copy = folder.resolve("jdk");
        Host.run(new ProcessBuilder("cp", "-RL", jdk.toString(), copy.toString()));
        return copy;
    }

    /** Unpacks the contents of the archive's one top folder. */
    private static void unzip(Path archive, Path target) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().substring(entry.getName().indexOf('/') + 1);
                Path path = target.resolve(name).normalize();
                if (!path.startsWith(target)) {
                    throw new IOException(archive + " has an entry outside its folder: " + entry.getName());
                }
                Files.createDirectories(entry.isDirectory() ? path : path.getParent());
                if (!entry.isDirectory()) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        Files.copy(in, path);
                    }
                    if (name.startsWith("bin/") && !path.toFile().setExecutable(true)) {
                        throw new IOException("cannot make " + path + " executable");
                    }
                }
            }
        }
    }
}
