package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.explain.ExplainAction.FromShard;
import dev.rangebox.elasticsearch.explain.ExplainAction.OnShard;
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
import org.elasticsearch.action.search.SearchPhaseExecutionException;
import org.elasticsearch.action.search.ShardSearchFailure;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.DefaultShardOperationFailedException;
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
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.injection.guice.Inject;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.SearchShardTarget;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.tasks.CancellableTask;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.threadpool.ThreadPool;
import org.elasticsearch.transport.TransportService;

/** Asks one copy of each shard that the search would go to, and joins the findings of each index. */
public final class TransportExplainBoxesAction
        extends TransportBroadcastAction<UnrunSearch, Response, OnShard, FromShard> {

    private final UnrunSearches searches;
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
                UnrunSearch::new,
                OnShard::new,
                transport.getThreadPool().executor(ThreadPool.Names.SEARCH));
        this.searches = new UnrunSearches(cluster, transport, names, searches, projects);
        this.projects = projects;
        this.switches = switches;
        this.contexts = new SearchContexts(searches, cluster.getClusterSettings());
    }

    @Override
    protected void doExecute(Task task, UnrunSearch request, ActionListener<Response> listener) {
        searches.resolve(
                request, listener.delegateFailureAndWrap((next, done) -> super.doExecute(task, request, next)));
    }

    @Override
    protected List<ShardIterator> shards(ClusterState state, UnrunSearch request, String[] names) {
        ProjectState project = projects.getProjectState(state);
        Map<String, Set<String>> routing = indexNameExpressionResolver.resolveSearchRouting(
                project.metadata(), request.search.routing(), request.indices());
        return List.copyOf(
                clusterService.operationRouting().searchShards(project, names, routing, request.search.preference()));
    }

    @Override
    protected OnShard newShardRequest(int copies, ShardRouting shard, UnrunSearch request) {
        return new OnShard(request, searches.onShard(request, shard));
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
    protected Response newResponse(UnrunSearch request, AtomicReferenceArray<?> shards, ClusterState state) {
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
    protected ClusterBlockException checkGlobalBlock(ClusterState state, UnrunSearch request) {
        return state.blocks().globalBlockedException(projects.getProjectId(), ClusterBlockLevel.READ);
    }

    @Override
    protected ClusterBlockException checkRequestBlock(ClusterState state, UnrunSearch request, String[] names) {
        return state.blocks().indicesBlockedException(projects.getProjectId(), ClusterBlockLevel.READ, names);
    }
}
