package dev.rangebox.elasticsearch.stats;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.shard.IndexEventListener;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.ShardId;
import org.jspecify.annotations.Nullable;

/** Counts the searches that used each box on each of a node's shards, from when the shard opened. */
public final class QueryCounters implements IndexEventListener {

    /** Searches that named a box in a {@code range_box} query, that were rewritten to use it, and that it aggregated for. */
    public record Counts(LongAdder explicit, LongAdder rewritten, LongAdder aggregated) {
        private Counts() {
            this(new LongAdder(), new LongAdder(), new LongAdder());
        }
    }

    private final Map<ShardId, Map<String, Counts>> shards = new ConcurrentHashMap<>();

    /** The counts of a box. Those of a shard that has closed are thrown away. */
    public Counts of(ShardId shard, String box) {
        Map<String, Counts> boxes = shards.get(shard);
        return boxes == null ? new Counts() : boxes.computeIfAbsent(box, name -> new Counts());
    }

    @Override
    public void afterIndexShardCreated(IndexShard shard) {
        shards.put(shard.shardId(), new ConcurrentHashMap<>());
    }

    @Override
    public void beforeIndexShardClosed(ShardId id, @Nullable IndexShard shard, Settings settings) {
        shards.remove(id);
    }
}
