package dev.rangebox.elasticsearch.explain;

import java.io.IOException;
import java.util.Map;
import java.util.function.Predicate;
import org.elasticsearch.action.ActionRequestValidationException;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.support.broadcast.BroadcastRequest;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.action.search.RestSearchAction;
import org.elasticsearch.tasks.CancellableTask;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.tasks.TaskId;
import org.jspecify.annotations.Nullable;

/**
 * A request about a search that never runs. Security may narrow this request's indices, so those of the search count for
 * nothing.
 */
public class UnrunSearch extends BroadcastRequest<UnrunSearch> {
    /** {@link UnrunSearches#resolve} replaces it. */
    SearchRequest search;

    final long nowInMillis;

    public UnrunSearch(SearchRequest search) {
        super(search.indices(), search.indicesOptions());
        this.search = search;
        this.nowInMillis = System.currentTimeMillis();
    }

    public UnrunSearch(StreamInput in) throws IOException {
        super(in);
        search = new SearchRequest(in);
        nowInMillis = in.readLong();
    }

    /** Has Elasticsearch's own parser read the body and the parameters of a search. */
    public static SearchRequest parse(RestRequest request, Predicate<NodeFeature> clusterHas) throws IOException {
        SearchRequest search = new SearchRequest();
        request.withContentOrSourceParamParserOrNull(body -> RestSearchAction.parseSearchRequest(
                search, request, body, clusterHas, size -> search.source().size(size)));
        return search;
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        super.writeTo(out);
        search.writeTo(out);
        out.writeLong(nowInMillis);
    }

    @Override
    public @Nullable ActionRequestValidationException validate() {
        return search.validate();
    }

    @Override
    public Task createTask(long id, String type, String action, TaskId parent, Map<String, String> headers) {
        return new CancellableTask(id, type, action, "", parent, headers);
    }
}
