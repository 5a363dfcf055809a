package dev.rangebox.it;

import static dev.rangebox.it.ValueType.DATE;
import static dev.rangebox.it.ValueType.GEO_POINT;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Node;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Minutes of indexing, merging and searching at once give no wrong answer and leak nothing. */
@Slow
class SoakIT {
    private static final Duration WARM_UP = Duration.ofSeconds(45);
    private static final Duration SOAK = Duration.ofMinutes(3);

    /** Caches of a bounded size still fill after the warm-up. */
    private static final long HEAP_SLACK_BYTES = 8 << 20;

    private static final int FILES_SLACK = 8;

    private record Usage(long heapBytes, int openFiles, int mappedFiles) {}

    @Test
    void noWrongAnswerAndNoGrowth() {
        Node node = SharedNodes.distribution().node("soak").start();
        try {
            Random random = Seeds.random("soak");
            List<BoxIndex> indices = List.of(
                    BoxIndex.create(node.client(), "soak-2", Schema.withAxes(random, "guaranteed", 2)),
                    BoxIndex.create(
                            node.client(),
                            "soak-3",
                            Schema.of(random, "balanced", GEO_POINT, DATE),
                            "index.compound_format",
                            false),
                    BoxIndex.create(node.client(), "soak-5", Schema.withAxes(random, "compact", 5)));
            indices.forEach(index -> index.addSegments(2, 15_000));
            Usage before = churn(node, indices, WARM_UP);
            Usage after = churn(node, indices, SOAK);

            String growth = before + " became " + after;
            System.out.println(growth);
            assertTrue(after.heapBytes() <= before.heapBytes() + HEAP_SLACK_BYTES, growth);
            assertTrue(after.openFiles() <= before.openFiles() + FILES_SLACK, growth);
            assertTrue(after.mappedFiles() <= before.mappedFiles() + FILES_SLACK, growth);
        } finally {
            node.kill();
        }
    }

    /** Rewrites the same documents over and over, then brings each index to one segment and measures the node. */
    private static Usage churn(Node node, List<BoxIndex> indices, Duration duration) {
        List<Comparison> comparisons =
                indices.stream().map(BoxIndex::comparison).toList();
        long start = System.nanoTime();
        try (Traffic traffic = new Traffic(
                () -> indices.forEach(index -> index.change(300).refresh()),
                () -> indices.forEach(BoxIndex::merge),
                () -> comparisons.forEach(Comparison::assertOneBox))) {
            while (System.nanoTime() - start < duration.toNanos()) {
                traffic.awaitRounds(1);
            }
            System.out.println("Rounds of writing, merging and comparing: " + traffic.rounds());
        }
        for (BoxIndex index : indices) {
            index.flush().merge().flush().assertAnswersFromStructure();
            ShardFiles.of(node, index).awaitNothingUnfinished();
        }
        node.client().post("/_cache/clear");
        long heapBytes = node.liveHeapBytes();
        JsonNode stats = node.client().get("/_nodes/stats/process,jvm");
        return new Usage(
                heapBytes,
                stats.findValue("open_file_descriptors").asInt(),
                stats.findValue("mapped").required("count").asInt());
    }
}
