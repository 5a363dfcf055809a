package dev.rangebox.elasticsearch.build;

import dev.rangebox.elasticsearch.explain.UnrunSearch;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.elasticsearch.client.internal.node.NodeClient;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.rest.BaseRestHandler;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.action.RestToXContentListener;
import org.elasticsearch.rest.action.search.RestSearchAction;

/** Serves {@code POST /{index}/_range_box/build}. As a force merge does, a build goes on if its client hangs up. */
public final class RestBuildAction extends BaseRestHandler {
    private final Predicate<NodeFeature> clusterHas;

    public RestBuildAction(Predicate<NodeFeature> clusterHas) {
        this.clusterHas = clusterHas;
    }

    @Override
    public String getName() {
        return "range_box_build";
    }

    @Override
    public List<Route> routes() {
        return List.of(new Route(RestRequest.Method.POST, "/{index}/_range_box/build"));
    }

    @Override
    protected Set<String> responseParams() {
        return RestSearchAction.RESPONSE_PARAMS;
    }

    @Override
    protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client) throws IOException {
        BuildAction.Request build = new BuildAction.Request(UnrunSearch.parse(request, clusterHas));
        return channel -> client.execute(BuildAction.TYPE, build, new RestToXContentListener<>(channel));
    }
}
