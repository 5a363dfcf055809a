package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user does with a fresh clone. These tests see only what is committed. */
@Slow
class FreshCloneIT {
    private static final String EXAMPLE = "dev/rangebox/example/LuceneExample.java";

    @TempDir
    private Path folder;

    @Test
    void theZipInstallsIntoADistributionElsewhere() {
        Checkout clone = Builds.freshClone(folder);
        Builds.maven(clone.root(), "-DskipTests", "package");
        try (Distribution distribution =
                Distribution.install(Checkout.current().distributionZip(), clone.pluginZip())) {
            Host.delete(clone.root());
            Schema schema = Schema.withAxes(Seeds.random("fresh"), "balanced", 3);
            BoxIndex.create(distribution.node("fresh").quickBoot().start().client(), "fresh", schema)
                    .fill()
                    .assertAnswersFromStructure();
        }
    }

    @Test
    void theDemoRunsAndItsCurlLinesWork() throws IOException {
        Path output = folder.resolve("demo.txt");
        Process demo = Builds.command(Builds.freshClone(folder).root(), "./demo", "--keep")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            Host.await(
                    "the demo",
                    Duration.ofMinutes(15),
                    () -> !demo.isAlive() || Host.read(output).contains("Ctrl-C"));
            DemoIT.assertPrinted(Host.read(output));
            List<String> curlLines = Host.read(output)
                    .lines()
                    .filter(line -> line.startsWith("curl "))
                    .toList();
            assertFalse(curlLines.isEmpty());
            for (String line : curlLines) {
                String answer = Builds.run(folder, "sh", "-c", line);
                assertTrue(
                        answer.matches("(?s).*\"(hits|indices)\".*") && !answer.contains("\"error\""),
                        line + "\n" + answer);
            }
        } finally {
            List<ProcessHandle> node = demo.descendants().toList();
            demo.destroy();
            demo.onExit().join();
            Host.await(
                    "the demo's node to end",
                    Duration.ofSeconds(30),
                    () -> node.stream().noneMatch(Host::isAtWork));
        }
    }

    /** Installs into an empty local repository, so Maven downloads its plugins anew. */
    @Test
    void aSeparateProjectRunsTheLuceneExample() throws IOException {
        Path repository = folder.resolve("repository");
        String useRepository = "-Dmaven.repo.local=" + repository;
        Checkout clone = Builds.freshClone(folder);
        Builds.maven(clone.root(), useRepository, "-DskipTests", "-pl", "codec", "-am", "install");
        String version = repository
                .resolve("dev/rangebox/range-box-codec")
                .toFile()
                .list((parent, name) -> Character.isDigit(name.charAt(0)))[0];
        for (String classifier : List.of("", "-sources", "-javadoc")) {
            Path jar = repository.resolve(
                    "dev/rangebox/range-box-codec/%s/range-box-codec-%s%s.jar".formatted(version, version, classifier));
            assertTrue(Files.exists(jar), jar + " was not installed");
        }

        Path project = folder.resolve("application");
        Host.write(
                project.resolve("src/main/java").resolve(EXAMPLE),
                Host.read(clone.root().resolve("codec/src/test/java").resolve(EXAMPLE)));
        Files.copy(
                clone.root().resolve("integ-tests/src/test/resources/application-pom.xml"), project.resolve("pom.xml"));
        Host.delete(clone.root());
        String output = Builds.maven(project, useRepository, "-Drange-box.version=" + version, "compile", "exec:exec");
        assertTrue(output.contains("50 hits"), output);
    }
}
