package dev.rangebox.nodes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** A copy of this project's sources, and where its build leaves things. */
public record Checkout(Path root) {
    private static final String HOW_TO_BUILD = "run `mvn -DskipTests pre-integration-test` first";

    /** The checkout that this class was built in. */
    public static Checkout current() {
        try {
            Path classes = Path.of(Checkout.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            for (Path start : List.of(classes, Path.of("").toAbsolutePath())) {
                for (Path folder = start; folder != null; folder = folder.getParent()) {
                    if (Files.exists(folder.resolve("integ-tests/pom.xml"))) {
                        return new Checkout(folder);
                    }
                }
            }
            throw new IllegalStateException("no range-box checkout holds " + classes + " or the working directory");
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The plugin that was built last. Zips for other releases of Elasticsearch may lie beside it. */
    public Path pluginZip() {
        Path releases = existing(root.resolve("plugin/target/releases"));
        try (Stream<Path> files = Files.list(releases)) {
            return files.filter(file -> file.toString().endsWith(".zip"))
                    .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
                    .orElseThrow(() -> new IllegalStateException(releases + " has no zip: " + HOW_TO_BUILD));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The distribution of the Elasticsearch version that the plugin was built for. */
    public Path distributionZip() {
        try (ZipFile zip = new ZipFile(pluginZip().toFile())) {
            Properties descriptor = new Properties();
            descriptor.load(zip.getInputStream(zip.getEntry("plugin-descriptor.properties")));
            String version = descriptor.getProperty("elasticsearch.version");
            return existing(root.resolve("integ-tests/target/distribution/elasticsearch-" + version + ".zip"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Where the nodes' logs are kept, so that they outlive the nodes. */
    public Path logs() {
        return root.resolve("integ-tests/target/node-logs");
    }

    private static Path existing(Path path) {
        if (!Files.exists(path)) {
            throw new IllegalStateException(path + " is missing: " + HOW_TO_BUILD);
        }
        return path;
    }
}
