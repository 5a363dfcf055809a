package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Draws the state in which each search finds an index's automatic boxes: built for it, being built, or as they are. */
final class AutoDraws implements AutoCloseable {
    private static final String INDICES = "range_box.auto.indices";
    private static final String MAX_DISK = "range_box.auto.max_disk";

    private final Client admin;
    private final String index;
    private final Dice dice;
    private CompletableFuture<Void> racing = CompletableFuture.completedFuture(null);
    private boolean cramped;

    AutoDraws(Client admin, String index) {
        this.admin = admin;
        this.index = index;
        this.dice = new Dice(index + " builds");
        set(INDICES, index);
    }

    private void set(String key, String value) {
        admin.put("/_cluster/settings", obj("persistent", obj(key, value)));
    }

    /** Comes before a search that Elasticsearch does not refuse, and tells whether it will find all of its parts. */
    boolean before(JsonNode search) {
        racing.join();
        int draw = dice.below(10);
        if (draw == 0) {
            racing = CompletableFuture.runAsync(() -> build(search), Thread::startVirtualThread);
        } else if (draw > 1) {
            build(search);
        }
        return draw > 1 && !cramped;
    }

    void build(JsonNode search) {
        JsonNode shards = admin.post("/" + index + "/_range_box/build", search).required("_shards");
        for (JsonNode failure : shards.path("failures")) {
            assertTrue(cramped && failure.toString().contains(MAX_DISK), () -> failure + " for " + search);
        }
    }

    /** Runs some searches with half the disk that the files have now, so that each build must evict. */
    void inHalfTheRoom(Runnable searches) {
        racing.join();
        long half = bytes() / 2;
        assertTrue(half > 0, "nothing was built");
        cramped = true;
        set(MAX_DISK, half + "b");
        Host.await("an eviction", Duration.ofMinutes(1), () -> bytes() <= half);
        searches.run();
        racing.join();
        set(MAX_DISK, null);
        cramped = false;
    }

    private long bytes() {
        return admin.get("/" + index + "/_range_box/stats")
                .findValue("auto")
                .required("size_in_bytes")
                .asLong();
    }

    /** Waits for the build that races a search, if any does. */
    void settle() {
        racing.join();
    }

    @Override
    public void close() {
        set(MAX_DISK, null);
        set(INDICES, null);
    }
}
