package dev.rangebox.elasticsearch.stats;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.elasticsearch.action.ActionType;
import org.elasticsearch.action.support.DefaultShardOperationFailedException;
import org.elasticsearch.action.support.IndicesOptions;
import org.elasticsearch.action.support.broadcast.BroadcastRequest;
import org.elasticsearch.action.support.broadcast.BroadcastResponse;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.xcontent.XContentBuilder;

/** The statistics action and its messages. Its name puts it under the {@code monitor} index privilege. */
public final class StatsAction {

    /** The action. */
    public static final ActionType<Response> TYPE = new ActionType<>("indices:monitor/range_box/stats");

    private StatsAction() {}

    /** Asks for the statistics of some indices. */
    public static final class Request extends BroadcastRequest<Request> {
        /** Asks for those of {@code indices}, or of all if there are none. */
        public Request(IndicesOptions options, String... indices) {
            super(indices, options);
        }

        Request(StreamInput in) throws IOException {
            super(in);
        }

        @Override
        public boolean includeDataStreams() {
            return true;
        }
    }

    /** What one copy of a shard reports. */
    record ShardResult(String index, Map<String, BoxStats> boxes) implements Writeable {
        ShardResult(StreamInput in) throws IOException {
            this(in.readString(), in.readMap(BoxStats::new));
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeString(index);
            out.writeMap(boxes, StreamOutput::writeWriteable);
        }
    }

    /** The statistics of each box of each index. */
    public static final class Response extends BroadcastResponse {
        private final List<ShardResult> shards;

        Response(
                int total,
                int successful,
                int failed,
                List<ShardResult> shards,
                List<DefaultShardOperationFailedException> failures) {
            super(total, successful, failed, failures);
            this.shards = shards;
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            super.writeTo(out);
            out.writeCollection(shards);
        }

        @Override
        protected void addCustomXContentFields(XContentBuilder json, Params params) throws IOException {
            Map<String, Map<String, BoxStats>> indices = new TreeMap<>();
            for (ShardResult shard : shards) {
                Map<String, BoxStats> boxes = indices.computeIfAbsent(shard.index, name -> new TreeMap<>());
                shard.boxes.forEach((name, stats) -> boxes.merge(name, stats, BoxStats::plus));
            }
            json.startObject("indices");
            for (Map.Entry<String, Map<String, BoxStats>> index : indices.entrySet()) {
                json.startObject(index.getKey())
                        .field("fields", index.getValue())
                        .endObject();
            }
            json.endObject();
        }
    }
}
