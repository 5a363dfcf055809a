package dev.rangebox.elasticsearch.explain;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.elasticsearch.client.internal.node.NodeClient;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.rest.BaseRestHandler;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.action.RestCancellableNodeClient;
import org.elasticsearch.rest.action.RestToXContentListener;
import org.elasticsearch.rest.action.search.RestSearchAction;

/** Serves {@code POST /{index}/_range_box/explain}. Elasticsearch's own parser reads the search. */
public final class RestExplainBoxesAction extends BaseRestHandler {
    private static final String PATH = "/{index}/_range_box/explain";

    private final Predicate<NodeFeature> clusterHas;

    public RestExplainBoxesAction(Predicate<NodeFeature> clusterHas) {
        this.clusterHas = clusterHas;
    }

    @Override
    public String getName() {
        return "range_box_explain";
    }

    @Override
    public List<Route> routes() {
        return List.of(new Route(RestRequest.Method.POST, PATH), new Route(RestRequest.Method.GET, PATH));
    }

    @Override
    protected Set<String> responseParams() {
        return RestSearchAction.RESPONSE_PARAMS;
    }

    @Override
    protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client) throws IOException {
        UnrunSearch explain = new UnrunSearch(UnrunSearch.parse(request, clusterHas));
        return channel -> new RestCancellableNodeClient(client, request.getHttpChannel())
                .execute(ExplainAction.TYPE, explain, new RestToXContentListener<>(channel));
    }
}
