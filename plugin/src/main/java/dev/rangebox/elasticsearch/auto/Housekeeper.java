package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.DiskLimits;
import dev.rangebox.elasticsearch.auto.disk.DiskRoom;
import dev.rangebox.elasticsearch.auto.disk.IdleFolders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.routing.IndexRoutingTable;
import org.elasticsearch.cluster.routing.RoutingTable;
import org.elasticsearch.gateway.GatewayService;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;

/** Brings the files of a node into line with its shards, its settings and its disk. It runs every second. */
final class Housekeeper {
    private static final Logger LOGGER = LogManager.getLogger(Housekeeper.class);

    private final Collection<ShardParts> shards;
    private final Supplier<IndexPatterns> patterns;
    private final DiskLimits limits;
    private final DiskRoom room;
    private final IdleFolders idle;
    private final Eviction eviction;
    private final Set<ShardParts> open = new HashSet<>();
    private final Every searchedAudit = new Every(Duration.ofSeconds(2));
    private final Every fullAudit = new Every(Duration.ofSeconds(10));
    private final Every saving = new Every(Duration.ofMinutes(5));
    private long sweptVersion = -1;
    private int widenings;
    private boolean closed;

    /** Something that is done no more often than once in a period. */
    private static final class Every {
        private final long period;
        private long last = System.nanoTime();

        Every(Duration period) {
            this.period = period.toNanos();
        }

        boolean isDue() {
            long now = System.nanoTime();
            boolean due = now - last >= period;
            last = due ? now : last;
            return due;
        }
    }

    Housekeeper(Eviction eviction, DiskLimits limits, Supplier<IndexPatterns> patterns) {
        this.shards = eviction.shards();
        this.room = eviction.room();
        this.idle = eviction.idle();
        this.eviction = eviction;
        this.limits = limits;
        this.patterns = patterns;
    }

    synchronized void run() {
        ClusterState state = limits.cluster().state();
        // Until then, the node knows neither its indices nor its settings.
        if (closed || state.blocks().hasGlobalBlock(GatewayService.STATE_NOT_RECOVERED_BLOCK)) {
            return;
        }
        boolean auditsAll = fullAudit.isDue();
        if (exchangeShards() || state.version() != sweptVersion || auditsAll) {
            sweptVersion = state.version();
            Set<Path> taken =
                    open.stream().map(shard -> idle.of(shard.shard.shardId())).collect(Collectors.toSet());
            idle.sweep(taken, () -> awaited(state));
        }
        if (open.isEmpty() && idle.bytes() == 0) {
            return;
        }
        limits.applyTo(room);
        boolean widened = widenings != room.widenings();
        widenings = room.widenings();
        boolean auditsSearched = searchedAudit.isDue();
        boolean savesAll = saving.isDue();
        for (ShardParts shard : open) {
            try {
                if (auditsAll || shard.isSuspect() || (auditsSearched && shard.isSearched())) {
                    shard.audit();
                }
                if (widened) {
                    shard.retryForRoom();
                }
                shard.sync();
                shard.save(savesAll);
            } catch (RuntimeException e) {
                LOGGER.warn(() -> shard.shard.shardId() + " cannot look after its automatic boxes", e);
            }
        }
        eviction.shrink();
    }

    /** Closes the shards that have gone before it loads the new ones, which may take over the same folders. */
    private boolean exchangeShards() {
        Set<ShardParts> present = new HashSet<>(shards);
        present.removeIf(ShardParts::isClosed);
        if (present.equals(open)) {
            return false;
        }
        open.stream().filter(shard -> !present.contains(shard)).forEach(ShardParts::close);
        open.retainAll(present);
        for (ShardParts shard : present) {
            if (open.add(shard)) {
                // The room must be known before a builder can find the shard.
                limits.applyTo(room);
                idle.handOver(idle.of(shard.shard.shardId()));
                shard.load();
            }
        }
        return true;
    }

    /** The folders of the matching shards that are on this node, or that lack a copy and so may come back to it. */
    private Set<Path> awaited(ClusterState state) {
        Set<Path> folders = new HashSet<>();
        String node = state.nodes().getLocalNodeId();
        IndexPatterns matching = patterns.get();
        for (RoutingTable project : state.globalRoutingTable().routingTables().values()) {
            for (IndexRoutingTable index : project) {
                if (matching.match(state.metadata(), index.getIndex())) {
                    index.allShards()
                            .flatMap(shard -> shard.allShards())
                            .filter(copy -> copy.unassigned()
                                    || node.equals(copy.currentNodeId())
                                    || node.equals(copy.relocatingNodeId()))
                            .forEach(copy -> folders.add(idle.of(copy.shardId())));
                }
            }
        }
        return folders;
    }

    synchronized void close() {
        closed = true;
        open.forEach(ShardParts::close);
        open.clear();
    }
}
