package dev.rangebox.elasticsearch.stats;

import dev.rangebox.elasticsearch.auto.AutoStats;
import java.io.IOException;
import java.util.HashMap;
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
import org.jspecify.annotations.Nullable;

/** The statistics action and its messages. Its name puts it under the {@code monitor} index privilege. */
public final class StatsAction {

    /** The action. */
    public static final ActionType<Response> TYPE = new ActionType<>("indices:monitor/range_box/stats");

    /** The transport header by which a node names the {@link Form} that it reads. */
    static final String FORM_HEADER = "range_box.stats.extended";

    /**
     * The forms of a shard's result, from the oldest. Nodes with different releases of the plugin share a transport
     * version, so the one that asks sends a header, and the one that answers puts a mark before the name of the index,
     * which cannot hold it.
     */
    enum Form {
        FIRST(""),
        EXTENDED("#"),
        WITH_AUTO("#*");

        private final String mark;

        Form(String mark) {
            this.mark = mark;
        }

        static Form askedBy(@Nullable String header) {
            return header == null ? FIRST : header.equals(WITH_AUTO.name()) ? WITH_AUTO : EXTENDED;
        }

        static Form markedOn(String name) {
            return name.startsWith(WITH_AUTO.mark) ? WITH_AUTO : name.startsWith(EXTENDED.mark) ? EXTENDED : FIRST;
        }
    }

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
    record ShardResult(
            String index,
            Map<String, BoxStats> boxes,
            @Nullable AutoStats auto,
            Form form) implements Writeable {
        static ShardResult read(StreamInput in) throws IOException {
            String name = in.readString();
            Form form = Form.markedOn(name);
            Map<String, BoxStats> boxes = in.readMap(box -> BoxStats.read(box, form != Form.FIRST));
            AutoStats auto = form == Form.WITH_AUTO ? in.readOptionalWriteable(AutoStats::read) : null;
            return new ShardResult(name.substring(form.mark.length()), boxes, auto, form);
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeString(form.mark + index);
            out.writeMap(boxes, (box, stats) -> stats.writeTo(box, form != Form.FIRST));
            if (form == Form.WITH_AUTO) {
                out.writeOptionalWriteable(auto);
            }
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
            Map<String, AutoStats> auto = new HashMap<>();
            for (ShardResult shard : shards) {
                if (shard.auto != null) {
                    auto.merge(shard.index, shard.auto, AutoStats::plus);
                }
                Map<String, BoxStats> boxes = indices.computeIfAbsent(shard.index, name -> new TreeMap<>());
                shard.boxes.forEach((name, stats) -> boxes.merge(name, stats, BoxStats::plus));
            }
            json.startObject("indices");
            for (Map.Entry<String, Map<String, BoxStats>> index : indices.entrySet()) {
                json.startObject(index.getKey()).field("fields", index.getValue());
                if (auto.containsKey(index.getKey())) {
                    json.field("auto", auto.get(index.getKey()));
                }
                json.endObject();
            }
            json.endObject();
        }
    }
}
