package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.compat.Release;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.OriginalIndices;
import org.elasticsearch.action.ResolvedIndices;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.support.SubscribableListener;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.ProjectState;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.project.ProjectResolver;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.index.query.QueryRewriteContext;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.internal.AliasFilter;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.elasticsearch.search.retriever.RetrieverBuilder;
import org.elasticsearch.threadpool.ThreadPool;
import org.elasticsearch.transport.TransportService;

/** Does for an {@link UnrunSearch} what the coordinating node does for a search. */
public record UnrunSearches(
        ClusterService cluster,
        TransportService transport,
        IndexNameExpressionResolver names,
        SearchService searches,
        ProjectResolver projects) {

    /** Resolves {@code wrapper} queries, lookups of terms and the like, in place. */
    public void resolve(UnrunSearch request, ActionListener<Void> listener) {
        RetrieverBuilder retriever = request.search.source().retriever();
        if (retriever != null && retriever.isCompound()) {
            throw new IllegalArgumentException("the retriever [" + retriever.getName()
                    + "] runs several searches; send the search of each of its retrievers");
        }
        ClusterState state = cluster.state();
        ResolvedIndices indices = ResolvedIndices.resolveWithIndicesRequest(
                request,
                projects.getProjectMetadata(state),
                names,
                transport.getRemoteClusterService(),
                request.nowInMillis);
        QueryRewriteContext context = searches.getRewriteContext(
                () -> request.nowInMillis, state.getMinTransportVersion(), null, indices, null, null);
        SubscribableListener.<SearchRequest>newForked(
                        rewritten -> Rewriteable.rewriteAndFetch(request.search, context, rewritten))
                .andThenAccept(search -> request.search = search.allowPartialSearchResults(true))
                .addListener(listener, transport.getThreadPool().executor(ThreadPool.Names.SEARCH_COORDINATION), null);
    }

    /** The search as one shard would get it. */
    public ShardSearchRequest onShard(UnrunSearch request, ShardRouting shard) {
        ProjectState project = projects.getProjectState(cluster.state());
        AliasFilter alias = searches.buildAliasFilter(
                project, shard.getIndexName(), Release.resolve(names, project.metadata(), request.indices()));
        return new ShardSearchRequest(
                new OriginalIndices(request),
                request.search,
                shard.shardId(),
                shard.id(),
                project.metadata().getIndexSafe(shard.index()).getNumberOfShards(),
                alias,
                AbstractQueryBuilder.DEFAULT_BOOST,
                request.nowInMillis,
                null);
    }
}
