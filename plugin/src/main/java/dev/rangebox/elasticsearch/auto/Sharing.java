package dev.rangebox.elasticsearch.auto;

import dev.rangebox.parts.Part;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.metadata.IndexAbstraction;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.cluster.node.DiscoveryNode;
import org.elasticsearch.cluster.routing.IndexRoutingTable;
import org.elasticsearch.cluster.routing.IndexShardRoutingTable;
import org.elasticsearch.cluster.routing.RoutingTable;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.index.Index;
import org.elasticsearch.index.shard.ShardId;
import org.jspecify.annotations.Nullable;

/**
 * Tells other shards what each of this node's has in use. Its other copies hear whenever that changes, and also what
 * its searches have lacked. The index that it has just rolled over to hears once. A message that is lost costs
 * only the time to learn the same again.
 */
final class Sharing {
    /** Copies are told again so often, so that what is used on one stays current on the others. */
    private static final long REPEAT = Duration.ofHours(1).toNanos();

    /** A shard that has left the node goes on telling for so long, since it may move before its successor hears. */
    private static final long LINGER = Duration.ofMinutes(1).toNanos();

    private static final long RECENT_ROLLOVER_MILLIS = Duration.ofHours(1).toMillis();

    /** Sends one message. It runs {@code retry} if the shard was not there to take it. */
    interface Courier {
        void send(DiscoveryNode node, TransportShareAction.Message message, Runnable retry);
    }

    private record Told(int version, long at) {}

    /** What a shard has told each copy, by the copy's allocation id. */
    private static final class Teller {
        final Map<String, Told> told = new ConcurrentHashMap<>();
        long lastOpen;
    }

    private final Collection<ShardParts> shards;
    private final ClusterService cluster;
    private final Map<ShardParts, Teller> tellers = new HashMap<>();
    private volatile @Nullable Courier courier;

    Sharing(Collection<ShardParts> shards, ClusterService cluster) {
        this.shards = shards;
        this.cluster = cluster;
    }

    void sendBy(Courier given) {
        courier = given;
    }

    synchronized void run() {
        long now = System.nanoTime();
        for (ShardParts shard : shards) {
            if (shard.hasParts() || shard.usage.lacksVersion() > 0) {
                tellers.computeIfAbsent(shard, own -> new Teller()).lastOpen = now;
            }
        }
        tellers.values().removeIf(teller -> now - teller.lastOpen > LINGER);
        ClusterState state = cluster.state();
        tellers.forEach((shard, teller) -> tell(shard, teller, state, now));
    }

    private void tell(ShardParts shard, Teller teller, ClusterState state, long now) {
        ShardId id = shard.shard.shardId();
        ShardRouting own = shard.shard.routingEntry();
        int version = shard.usage.version() + shard.usage.lacksVersion();
        Set<String> present = new HashSet<>();
        for (ShardRouting copy : audience(id, state)) {
            String allocation = Objects.requireNonNull(copy.allocationId()).getId();
            present.add(allocation);
            Told last = teller.told.get(allocation);
            boolean sibling = copy.shardId().equals(id);
            boolean due = last == null || (sibling && (last.version != version || now - last.at > REPEAT));
            // A shard that has come back to this node finds its own files.
            boolean local = sibling && copy.currentNodeId().equals(own.currentNodeId());
            DiscoveryNode node = state.nodes().get(copy.currentNodeId());
            Courier sender = courier;
            if (due && (sibling || shard.hasParts()) && !local && node != null && sender != null) {
                teller.told.put(allocation, new Told(version, now));
                Map<Part, Long> lacks = sibling ? shard.usage.lacks() : Map.of();
                sender.send(
                        node,
                        new TransportShareAction.Message(copy.shardId(), shard.usage.current(), lacks),
                        () -> teller.told.remove(allocation));
            }
        }
        teller.told.keySet().retainAll(present);
    }

    private List<ShardRouting> audience(ShardId shard, ClusterState state) {
        List<ShardRouting> copies = new ArrayList<>();
        ProjectMetadata project =
                state.metadata().lookupProject(shard.getIndex()).orElse(null);
        IndexMetadata index = project == null ? null : project.index(shard.getIndex());
        if (project == null || index == null) {
            return copies;
        }
        RoutingTable routing = state.routingTable(project.id());
        addCopies(routing.index(shard.getIndex()), shard.id(), index.getNumberOfShards(), copies);
        long now = cluster.threadPool().absoluteTimeInMillis();
        index.getRolloverInfos().forEach((target, rollover) -> {
            IndexAbstraction named = project.getIndicesLookup().get(target);
            Index next = named == null ? null : named.getWriteIndex();
            if (next != null && !next.equals(shard.getIndex()) && now - rollover.getTime() < RECENT_ROLLOVER_MILLIS) {
                addCopies(routing.index(next), shard.id(), index.getNumberOfShards(), copies);
            }
        });
        return copies;
    }

    /** Adds the copies of every {@code step}th shard, so that an index with more shards hears in all of them. */
    private static void addCopies(@Nullable IndexRoutingTable index, int first, int step, List<ShardRouting> copies) {
        for (int id = first; index != null && id < index.size(); id += step) {
            IndexShardRoutingTable shard = Objects.requireNonNull(index.shard(id));
            shard.allShards().filter(ShardRouting::assignedToNode).forEach(copy -> {
                copies.add(copy);
                if (copy.relocating()) {
                    copies.add(copy.getTargetRelocatingShard());
                }
            });
        }
    }
}
