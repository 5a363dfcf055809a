package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin builds for the previous Elasticsearch and works there, and what it wrote opens on the current one. */
@Slow
class UpgradeIT {
    private static final String PREVIOUS = "9.5.2";

    @Test
    void indicesWrittenByThePreviousVersionOpen(@TempDir Path folder) {
        Checkout clone = Builds.freshClone(folder);
        Builds.maven(
                clone.root(),
                "-Delasticsearch.version=" + PREVIOUS,
                "-DskipTests",
                "-pl",
                "integ-tests",
                "-am",
                "pre-integration-test");
        try (Distribution previous = Distribution.install(clone)) {
            Node old = previous.node("previous").quickBoot().start();
            assertEquals(PREVIOUS, version(old));
            List<BoxIndex> indices = new ArrayList<>();
            for (String profile : List.of("compact", "balanced", "guaranteed")) {
                for (int axes = 2; axes <= 3; axes++) {
                    String name = profile + "-" + axes;
                    BoxIndex index =
                            BoxIndex.create(old.client(), name, Schema.withAxes(Seeds.random(name), profile, axes));
                    indices.add(index.addSegments(2, 3_000).merge().fill().assertAnswersFromStructure());
                }
            }
            DemoIT.assertTour(old.client());
            old.stop();

            Node upgraded = SharedNodes.distribution()
                    .node("upgraded")
                    .quickBoot()
                    .setting("path.data", old.data().toString());
            try {
                assertNotEquals(PREVIOUS, version(upgraded.start()));
                for (BoxIndex written : indices) {
                    BoxIndex index =
                            written.copy(upgraded.client(), written.name()).awaitGreen();
                    index.assertAnswersFromStructure().fill().merge().assertAnswersFromStructure();
                }
            } finally {
                upgraded.kill();
            }
        }
    }

    private static String version(Node node) {
        return node.client().get("/").at("/version/number").asText();
    }
}
