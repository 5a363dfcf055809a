package dev.rangebox.it.auto;

import static dev.rangebox.it.auto.AutoIndex.BYTES;
import static dev.rangebox.it.auto.AutoIndex.HOSTS;
import static dev.rangebox.it.auto.AutoIndex.INDICES;
import static dev.rangebox.it.auto.AutoIndex.MAX_DISK;
import static dev.rangebox.it.auto.AutoIndex.PANELS;
import static dev.rangebox.it.auto.AutoIndex.STATUSES;
import static dev.rangebox.it.auto.AutoIndex.SYSTEMS;
import static dev.rangebox.it.auto.AutoIndex.await;
import static dev.rangebox.it.auto.AutoIndex.search;
import static dev.rangebox.it.auto.AutoIndex.set;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Node;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Too little disk and damaged files, cost only time. */
class AutoLimitsIT {
    private static final String WATERMARK = "cluster.routing.allocation.disk.watermark.";

    private static Node node;
    private static Client client;
    private static AutoIndex index;
    private static BoxFolder folder;

    @BeforeAll
    static void load() {
        node = SharedNodes.single();
        client = node.client();
        index = AutoIndex.create(client, "auto-limits").add(12_000).add(3000);
        folder = index.folder(node);
    }

    @AfterAll
    static void delete() {
        index.close();
    }

    @BeforeEach
    void switchOn() {
        set(client, INDICES, index.name());
    }

    @AfterEach
    void startAfresh() {
        set(client, INDICES, null, MAX_DISK, null, WATERMARK + "*", null);
        folder.awaitGone();
        client.get("/_cluster/health/" + index.name() + "?wait_for_status=green&timeout=1s");
    }

    @Test
    void aLowerLimitEvictsWhatIsUsedLeastAndItStaysOut() {
        index.build(List.of(SYSTEMS));
        long limit = folder.bytes() + 1000;
        index.build(List.of(HOSTS));
        for (int i = 0; i < 20; i++) {
            index.assertAnswered(List.of(SYSTEMS));
        }
        set(client, MAX_DISK, limit + "b");
        await("the files to fit", () -> folder.bytes() <= limit);
        assertEquals(Set.of("@timestamp", "system"), index.fields());

        Map<Path, Long> kept = folder.stamps();
        for (int i = 0; i < 10; i++) {
            index.load(List.of(HOSTS));
            index.assertAnswered(List.of(SYSTEMS));
            assertTrue(folder.bytes() <= limit);
        }
        await("the builds to give up", () -> index.stat("pending_builds") == 0);
        assertTrue(folder.stamps().entrySet().containsAll(kept.entrySet()), "a warm file was built again");

        set(client, MAX_DISK, null);
        await("what did not fit", () -> index.load(List.of(HOSTS)) == 1);
    }

    @Test
    void noRoomAtAll() {
        index.build(PANELS);
        set(client, MAX_DISK, "0b");
        folder.awaitGone();
        assertBuildFails(MAX_DISK);
    }

    @Test
    void aDiskPastItsLowWatermarkHoldsNoBox() {
        index.build(PANELS);
        // The node has its disk thresholds off, so that these move no shard and block no index.
        set(client, WATERMARK + "low", "900pb", WATERMARK + "high", "2b", WATERMARK + "flood_stage", "1b");
        folder.awaitGone();
        assertBuildFails("watermark");
    }

    /** A write fails here as it does on a full disk, which a test cannot make. */
    @Test
    void aFolderThatCannotBeWrittenIsTriedAgain() {
        index.build(List.of(SYSTEMS));
        assertTrue(folder.path().toFile().setWritable(false, false));
        try {
            JsonNode shards = index.tryBuild(search(BYTES));
            assertEquals(1, shards.required("failed").asInt(), shards::toString);
            await("a blocked build", () -> index.load(List.of(BYTES)) == 0 && index.stat("blocked_builds") > 0);
            index.assertAnswered(List.of(SYSTEMS));
        } finally {
            assertTrue(folder.path().toFile().setWritable(true));
        }
        index.awaitBuilt().assertAnswered(List.of(BYTES));
    }

    private static void assertBuildFails(String cause) {
        JsonNode shards = index.tryBuild(search(STATUSES));
        assertEquals(1, shards.required("failed").asInt(), shards::toString);
        assertTrue(shards.required("failures").toString().contains(cause), shards::toString);
        assertEquals(0, index.load(PANELS));
    }

    @ParameterizedTest
    @EnumSource(BoxFolder.Damage.class)
    void filesThatAreDamagedWhileInUseAreBuiltAgain(BoxFolder.Damage damage) {
        index.build(PANELS).assertAnswered(PANELS);
        Map<Path, Long> sound = folder.stamps();
        List<Path> damaged = folder.files("-column-");
        damaged.forEach(damage::applyTo);
        index.load(PANELS);
        await("new files", () -> folder.stamps().keySet().containsAll(sound.keySet()));
        index.awaitBuilt().assertAnswered(PANELS);
        damaged.forEach(file -> assertNotEquals(sound.get(file), folder.stamps().get(file)));
    }
}
