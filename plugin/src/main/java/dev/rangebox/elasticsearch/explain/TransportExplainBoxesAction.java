package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.explain.ExplainAction.FromShard;
import dev.rangebox.elasticsearch.explain.ExplainAction.OnShard;
import dev.rangebox.elasticsearch.explain.ExplainAction.Request;
import dev.rangebox.elasticsearch.explain.ExplainAction.Response;
import dev.rangebox.elasticsearch.settings.Switches;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.elasticsearch.ElasticsearchException;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.OriginalIndices;
import org.elasticsearch.action.ResolvedIndices;
import org.elasticsearch.action.search.SearchPhaseExecutionException;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.ShardSearchFailure;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.DefaultShardOperationFailedException;
import org.elasticsearch.action.support.SubscribableListener;
import org.elasticsearch.action.support.broadcast.BroadcastShardOperationFailedException;
import org.elasticsearch.action.support.broadcast.TransportBroadcastAction;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.ProjectState;
import org.elasticsearch.cluster.block.ClusterBlockException;
import org.elasticsearch.cluster.block.ClusterBlockLevel;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.project.ProjectResolver;
import org.elasticsearch.cluster.routing.ShardIterator;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryRewriteContext;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.injection.guice.Inject;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.SearchShardTarget;
import org.elasticsearch.search.internal.AliasFilter;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.elasticsearch.search.retriever.RetrieverBuilder;
import org.elasticsearch.tasks.CancellableTask;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.threadpool.ThreadPool;
import org.elasticsearch.transport.TransportService;

/** Asks one copy of each shard that the search would go to, and joins the findings of each index. */
public final class TransportExplainBoxesAction extends TransportBroadcastAction<Request, Response, OnShard, FromShard> {

    private final SearchService searches;
    private final ProjectResolver projects;
    private final Switches switches;
    private final SearchContexts contexts;

    /** Called by the node. */
    @Inject
    public TransportExplainBoxesAction(
            ClusterService cluster,
            TransportService transport,
            ActionFilters filters,
            IndexNameExpressionResolver names,
            SearchService searches,
            ProjectResolver projects,
            Switches switches) {
        super(
                ExplainAction.TYPE.name(),
                cluster,
                transport,
                filters,
                names,
                Request::new,
                OnShard::new,
                transport.getThreadPool().executor(ThreadPool.Names.SEARCH));
        this.searches = searches;
        this.projects = projects;
        this.switches = switches;
        this.contexts = new SearchContexts(searches, cluster.getClusterSettings());
    }

    /** First resolves what a search's coordinating node does, such as {@code wrapper} queries and lookups of terms. */
    @Override
    protected void doExecute(Task task, Request request, ActionListener<Response> listener) {
        RetrieverBuilder retriever = request.search.source().retriever();
        if (retriever != null && retriever.isCompound()) {
            throw new IllegalArgumentException("the retriever [" + retriever.getName()
                    + "] runs several searches; explain the search of each of its retrievers");
        }
        ClusterState state = clusterService.state();
        ResolvedIndices indices = ResolvedIndices.resolveWithIndicesRequest(
                request,
                projects.getProjectMetadata(state),
                indexNameExpressionResolver,
                transportService.getRemoteClusterService(),
                request.nowInMillis);
        ActionListener<SearchRequest> explain = listener.delegateFailureAndWrap(
                (next, search) -> super.doExecute(task, request.with(search.allowPartialSearchResults(true)), next));
        QueryRewriteContext context = searches.getRewriteContext(
                () -> request.nowInMillis, state.getMinTransportVersion(), null, indices, null, null);
        SubscribableListener.<SearchRequest>newForked(
                        rewritten -> Rewriteable.rewriteAndFetch(request.search, context, rewritten))
                .addListener(
                        explain, transportService.getThreadPool().executor(ThreadPool.Names.SEARCH_COORDINATION), null);
    }

    @Override
    protected List<ShardIterator> shards(ClusterState state, Request request, String[] names) {
        ProjectState project = projects.getProjectState(state);
        Map<String, Set<String>> routing = indexNameExpressionResolver.resolveSearchRouting(
                project.metadata(), request.search.routing(), request.indices());
        return List.copyOf(
                clusterService.operationRouting().searchShards(project, names, routing, request.search.preference()));
    }

    @Override
    protected OnShard newShardRequest(int copies, ShardRouting shard, Request request) {
        ProjectState project = projects.getProjectState(clusterService.state());
        AliasFilter alias = searches.buildAliasFilter(
                project,
                shard.getIndexName(),
                Release.resolve(indexNameExpressionResolver, project.metadata(), request.indices()));
        int shards = project.metadata().getIndexSafe(shard.index()).getNumberOfShards();
        return new OnShard(
                request,
                new ShardSearchRequest(
                        new OriginalIndices(request),
                        request.search,
                        shard.shardId(),
                        shard.id(),
                        shards,
                        alias,
                        AbstractQueryBuilder.DEFAULT_BOOST,
                        request.nowInMillis,
                        null));
    }

    @Override
    protected FromShard shardOperation(OnShard request, Task task) throws IOException {
        QueryBuilder written = request.search.source().query();
        try (SearchContext search = contexts.open(request.search, (CancellableTask) task)) {
            Subject subject = Subject.of(search, written, contexts.visibleFields(search), switches);
            return new FromShard(request.shardId(), new ShardExplainer(subject).findings());
        }
    }

    @Override
    protected FromShard readShardResponse(StreamInput in) throws IOException {
        return new FromShard(in);
    }

    /** As in a search, shards that fail are listed, and fail the request only if all do. */
    @Override
    protected Response newResponse(Request request, AtomicReferenceArray<?> shards, ClusterState state) {
        Map<String, Findings> indices = new TreeMap<>();
        List<DefaultShardOperationFailedException> failures = new ArrayList<>();
        List<ShardSearchFailure> causes = new ArrayList<>();
        for (int i = 0; i < shards.length(); i++) {
            if (shards.get(i) instanceof FromShard shard) {
                indices.merge(shard.getIndex(), shard.findings, Findings::join);
            } else if (shards.get(i) instanceof BroadcastShardOperationFailedException failure) {
                failures.add(new DefaultShardOperationFailedException(failure));
                causes.add(new ShardSearchFailure(failure, new SearchShardTarget(null, failure.getShardId(), null)));
            }
        }
        if (indices.isEmpty() && !causes.isEmpty()) {
            throw new SearchPhaseExecutionException(
                    "query",
                    "all shards failed",
                    ElasticsearchException.guessRootCauses(causes.getFirst().getCause())[0],
                    causes.toArray(ShardSearchFailure[]::new));
        }
        return new Response(shards.length(), failures, indices);
    }

    @Override
    protected ClusterBlockException checkGlobalBlock(ClusterState state, Request request) {
        return state.blocks().globalBlockedException(projects.getProjectId(), ClusterBlockLevel.READ);
    }

    @Override
    protected ClusterBlockException checkRequestBlock(ClusterState state, Request request, String[] names) {
        return state.blocks().indicesBlockedException(projects.getProjectId(), ClusterBlockLevel.READ, names);
    }
}
