package dev.rangebox.elasticsearch.stats;

import java.util.List;
import org.elasticsearch.action.support.IndicesOptions;
import org.elasticsearch.client.internal.node.NodeClient;
import org.elasticsearch.common.Strings;
import org.elasticsearch.rest.BaseRestHandler;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.action.RestToXContentListener;

/** Serves {@code GET /{index}/_range_box/stats}. */
public final class RestStatsAction extends BaseRestHandler {

    @Override
    public String getName() {
        return "range_box_stats";
    }

    @Override
    public List<Route> routes() {
        return List.of(
                new Route(RestRequest.Method.GET, "/{index}/_range_box/stats"),
                new Route(RestRequest.Method.GET, "/_range_box/stats"));
    }

    @Override
    protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client) {
        StatsAction.Request stats = new StatsAction.Request(
                IndicesOptions.fromRequest(request, IndicesOptions.strictExpandOpenAndForbidClosed()),
                Strings.splitStringByCommaToArray(request.param("index")));
        return channel -> client.execute(StatsAction.TYPE, stats, new RestToXContentListener<>(channel));
    }
}
