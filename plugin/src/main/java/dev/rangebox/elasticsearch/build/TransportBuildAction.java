package dev.rangebox.elasticsearch.build;

import dev.rangebox.elasticsearch.auto.AutoBoxes;
import dev.rangebox.elasticsearch.auto.IndexPatterns;
import dev.rangebox.elasticsearch.build.BuildAction.BuildTask;
import dev.rangebox.elasticsearch.explain.PartsOfSearch;
import dev.rangebox.elasticsearch.explain.UnrunSearch;
import dev.rangebox.elasticsearch.explain.UnrunSearches;
import dev.rangebox.elasticsearch.settings.Switches;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Executor;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.DefaultShardOperationFailedException;
import org.elasticsearch.action.support.SubscribableListener;
import org.elasticsearch.action.support.broadcast.BroadcastResponse;
import org.elasticsearch.action.support.broadcast.node.TransportBroadcastByNodeAction;
import org.elasticsearch.action.support.broadcast.node.TransportBroadcastByNodeAction.EmptyResult;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.block.ClusterBlockException;
import org.elasticsearch.cluster.block.ClusterBlockLevel;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.project.ProjectResolver;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.routing.ShardsIterator;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.index.Index;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.injection.guice.Inject;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.threadpool.ThreadPool;
import org.elasticsearch.transport.TransportService;
import org.jspecify.annotations.Nullable;

/** Plans a search on every copy of the shards that have automatic boxes, and waits for its parts with no thread. */
public final class TransportBuildAction
        extends TransportBroadcastByNodeAction<UnrunSearch, BroadcastResponse, EmptyResult, Void> {

    private final UnrunSearches unrun;
    private final PartsOfSearch parts;
    private final AutoBoxes boxes;
    private final Executor planning;

    /** Called by the node. */
    @Inject
    public TransportBuildAction(
            ClusterService cluster,
            TransportService transport,
            ActionFilters filters,
            IndexNameExpressionResolver names,
            SearchService searches,
            ProjectResolver projects,
            AutoBoxes boxes,
            Switches switches) {
        super(
                BuildAction.TYPE.name(),
                cluster,
                transport,
                filters,
                names,
                BuildAction.Request::new,
                transport.getThreadPool().executor(ThreadPool.Names.SEARCH));
        this.unrun = new UnrunSearches(cluster, transport, names, searches, projects);
        this.parts = new PartsOfSearch(searches, cluster.getClusterSettings(), switches);
        this.boxes = boxes;
        this.planning = transport.getThreadPool().executor(ThreadPool.Names.SEARCH);
    }

    @Override
    protected void doExecute(Task task, UnrunSearch request, ActionListener<BroadcastResponse> listener) {
        unrun.resolve(request, listener.delegateFailureAndWrap((next, done) -> super.doExecute(task, request, next)));
    }

    @Override
    protected String[] resolveConcreteIndexNames(ClusterState state, UnrunSearch request) {
        String[] matching = Arrays.stream(indexNameExpressionResolver.concreteIndices(state, request))
                .filter(index -> boxes.patterns().match(state.metadata(), index))
                .map(Index::getName)
                .toArray(String[]::new);
        if (matching.length == 0) {
            throw new IllegalArgumentException("no index of the request matches [" + IndexPatterns.SETTING.getKey()
                    + "], which never takes in system indices or partly mounted snapshots");
        }
        return matching;
    }

    @Override
    protected ShardsIterator shards(ClusterState state, UnrunSearch request, String[] names) {
        return state.routingTable(unrun.projects().getProjectId()).allShards(names);
    }

    /** An idle shard refreshes first, as it would for the search. */
    @Override
    protected void shardOperation(
            UnrunSearch request,
            ShardRouting routing,
            Task task,
            @Nullable Void node,
            ActionListener<EmptyResult> listener) {
        IndexShard shard = unrun.searches()
                .getIndicesService()
                .indexServiceSafe(routing.index())
                .getShard(routing.id());
        shard.readAllowed();
        SubscribableListener.<Boolean>newForked(active -> shard.ensureShardSearchActive(active::onResponse))
                .<Void>andThen(
                        planning,
                        transportService.getThreadPool().getThreadContext(),
                        (built, refreshed) -> build(request, routing, (BuildTask) task, built))
                .andThenApply(built -> EmptyResult.INSTANCE)
                .addListener(listener);
    }

    private void build(UnrunSearch request, ShardRouting routing, BuildTask task, ActionListener<Void> listener)
            throws IOException {
        parts.find(
                unrun.onShard(request, routing),
                task,
                (auto, found) -> auto.build(found, task, task.progress, listener));
    }

    /** Copies that fail are listed. A search that all of them refuse is the request's own fault, as in a search. */
    @Override
    protected ResponseFactory<BroadcastResponse, EmptyResult> getResponseFactory(
            UnrunSearch request, ClusterState state) {
        return (total, successful, failed, results, failures) -> {
            if (successful == 0 && failed > 0 && failures.stream().allMatch(TransportBuildAction::isRefusal)) {
                throw ExceptionsHelper.convertToRuntime((Exception) causeOf(failures.getFirst()));
            }
            return new BroadcastResponse(total, successful, failed, failures);
        };
    }

    private static boolean isRefusal(DefaultShardOperationFailedException failure) {
        return ExceptionsHelper.status(causeOf(failure)) == RestStatus.BAD_REQUEST;
    }

    private static Throwable causeOf(DefaultShardOperationFailedException failure) {
        return ExceptionsHelper.unwrapCause(failure.getCause());
    }

    @Override
    protected UnrunSearch readRequestFrom(StreamInput in) throws IOException {
        return new BuildAction.Request(in);
    }

    @Override
    protected EmptyResult readShardResult(StreamInput in) {
        return EmptyResult.INSTANCE;
    }

    @Override
    protected ClusterBlockException checkGlobalBlock(ClusterState state, UnrunSearch request) {
        return state.blocks().globalBlockedException(unrun.projects().getProjectId(), ClusterBlockLevel.READ);
    }

    /** A build writes nothing to an index, so one that is read-only takes it. */
    @Override
    protected ClusterBlockException checkRequestBlock(ClusterState state, UnrunSearch request, String[] names) {
        return state.blocks().indicesBlockedException(unrun.projects().getProjectId(), ClusterBlockLevel.READ, names);
    }
}
