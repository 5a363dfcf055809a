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

    /** The transport header by which a node asks for all figures. */
    static final String EXTENDED_HEADER = "range_box.stats.extended";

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

    /**
     * What one copy of a shard reports. Nodes with different releases of the plugin share a transport version, so the
     * form is agreed otherwise: only a node that sent {@link #EXTENDED_HEADER} gets the extended one, which says so.
     */
    record ShardResult(String index, Map<String, BoxStats> boxes, boolean extended) implements Writeable {
        /** Goes before the name of the index, which cannot hold it. */
        private static final String EXTENDED_MARK = "#";

        static ShardResult read(StreamInput in) throws IOException {
            String name = in.readString();
            boolean extended = name.startsWith(EXTENDED_MARK);
            String index = extended ? name.substring(EXTENDED_MARK.length()) : name;
            return new ShardResult(index, in.readMap(box -> BoxStats.read(box, extended)), extended);
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeString(extended ? EXTENDED_MARK + index : index);
            out.writeMap(boxes, (box, stats) -> stats.writeTo(box, extended));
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
