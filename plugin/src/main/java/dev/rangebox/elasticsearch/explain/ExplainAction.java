package dev.rangebox.elasticsearch.explain;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.elasticsearch.action.ActionType;
import org.elasticsearch.action.search.SearchShardTask;
import org.elasticsearch.action.support.DefaultShardOperationFailedException;
import org.elasticsearch.action.support.broadcast.BroadcastResponse;
import org.elasticsearch.action.support.broadcast.BroadcastShardRequest;
import org.elasticsearch.action.support.broadcast.BroadcastShardResponse;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.tasks.TaskId;
import org.elasticsearch.xcontent.XContentBuilder;

/** The explain action and its messages. Its name puts it under the {@code read} index privilege. */
public final class ExplainAction {

    /** The action. */
    public static final ActionType<Response> TYPE = new ActionType<>("indices:data/read/range_box/explain");

    private ExplainAction() {}

    static final class OnShard extends BroadcastShardRequest {
        final ShardSearchRequest search;

        OnShard(UnrunSearch request, ShardSearchRequest search) {
            super(search.shardId(), request);
            this.search = search;
        }

        OnShard(StreamInput in) throws IOException {
            super(in);
            search = new ShardSearchRequest(in);
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            super.writeTo(out);
            search.writeTo(out);
        }

        @Override
        public Task createTask(long id, String type, String action, TaskId parent, Map<String, String> headers) {
            return new SearchShardTask(id, type, action, "", parent, headers);
        }
    }

    static final class FromShard extends BroadcastShardResponse {
        final Findings findings;

        FromShard(ShardId shard, Findings findings) {
            super(shard);
            this.findings = findings;
        }

        FromShard(StreamInput in) throws IOException {
            super(in);
            findings = Findings.read(in);
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            super.writeTo(out);
            findings.writeTo(out);
        }
    }

    /** The findings for each index. */
    public static final class Response extends BroadcastResponse {
        private final Map<String, Findings> indices;

        Response(int shards, List<DefaultShardOperationFailedException> failures, Map<String, Findings> indices) {
            super(shards, shards - failures.size(), failures.size(), failures);
            this.indices = indices;
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            super.writeTo(out);
            out.writeMap(indices, StreamOutput::writeWriteable);
        }

        @Override
        protected void addCustomXContentFields(XContentBuilder json, Params params) throws IOException {
            json.field("indices", indices);
        }
    }
}
