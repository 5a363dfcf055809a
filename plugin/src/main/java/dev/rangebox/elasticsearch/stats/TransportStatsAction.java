package dev.rangebox.elasticsearch.stats;

import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.elasticsearch.auto.AutoBoxes;
import dev.rangebox.elasticsearch.auto.AutoStats;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.stats.StatsAction.Form;
import dev.rangebox.elasticsearch.stats.StatsAction.Request;
import dev.rangebox.elasticsearch.stats.StatsAction.Response;
import dev.rangebox.elasticsearch.stats.StatsAction.ShardResult;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.broadcast.node.TransportBroadcastByNodeAction;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.block.ClusterBlockException;
import org.elasticsearch.cluster.block.ClusterBlockLevel;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.project.ProjectResolver;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.routing.ShardsIterator;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.injection.guice.Inject;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.threadpool.ThreadPool;
import org.elasticsearch.transport.TransportService;
import org.jspecify.annotations.Nullable;

/** Gathers sizes from the primary shards, and query counts and heap from every copy, since every copy serves searches. */
public final class TransportStatsAction extends TransportBroadcastByNodeAction<Request, Response, ShardResult, Void> {

    private final IndicesService indices;
    private final ProjectResolver projects;
    private final QueryCounters counters;
    private final AutoBoxes autoBoxes;
    private final ThreadContext context;

    /** Called by the node. */
    @Inject
    public TransportStatsAction(
            ClusterService cluster,
            TransportService transport,
            ActionFilters filters,
            IndexNameExpressionResolver names,
            IndicesService indices,
            ProjectResolver projects,
            QueryCounters counters,
            AutoBoxes autoBoxes) {
        super(
                StatsAction.TYPE.name(),
                cluster,
                transport,
                filters,
                names,
                Request::new,
                transport.getThreadPool().executor(ThreadPool.Names.MANAGEMENT));
        this.indices = indices;
        this.projects = projects;
        this.counters = counters;
        this.autoBoxes = autoBoxes;
        this.context = transport.getThreadPool().getThreadContext();
    }

    @Override
    protected void doExecute(Task task, Request request, ActionListener<Response> listener) {
        try (var ignored = context.newStoredContext()) {
            if (form() == Form.FIRST) {
                context.putHeader(StatsAction.FORM_HEADER, Form.WITH_AUTO.name());
            }
            super.doExecute(task, request, listener);
        }
    }

    private Form form() {
        return Form.askedBy(context.getHeader(StatsAction.FORM_HEADER));
    }

    @Override
    protected void shardOperation(
            Request request,
            ShardRouting routing,
            Task task,
            @Nullable Void node,
            ActionListener<ShardResult> listener) {
        ActionListener.completeWith(listener, () -> {
            IndexShard shard = indices.indexServiceSafe(routing.index()).getShard(routing.id());
            String index = routing.getIndexName();
            AutoStats auto = autoBoxes.stats(shard, indices.getFieldFilter().apply(index));
            return new ShardResult(index, measure(shard, routing.primary()), auto, form());
        });
    }

    private Map<String, BoxStats> measure(IndexShard shard, boolean primary) throws IOException {
        MappingLookup mapping = shard.mapperService().mappingLookup();
        List<BoxLayout> boxes = BoxLayout.includingInert(mapping);
        Map<String, BoxStats> stats = new HashMap<>();
        if (boxes.isEmpty()) {
            return stats;
        }
        try (Engine.Searcher searcher = shard.acquireSearcher("range_box_stats")) {
            List<LeafReaderContext> segments = searcher.getIndexReader().leaves();
            for (BoxLayout box : boxes) {
                long heap = segments.stream()
                        .mapToLong(segment -> DeletionCache.shared().bytes(segment.reader(), box.field()))
                        .sum();
                BoxStats sum = BoxStats.of(box, counters.of(shard.shardId(), box.name()), heap);
                for (int i = 0; primary && i < segments.size(); i++) {
                    sum = sum.plus(BoxStats.of(segments.get(i).reader(), box, mapping));
                }
                stats.put(box.name(), sum);
            }
        }
        return stats;
    }

    @Override
    protected ShardsIterator shards(ClusterState state, Request request, String[] names) {
        return state.routingTable(projects.getProjectId()).allActiveShards(names);
    }

    @Override
    protected ResponseFactory<Response, ShardResult> getResponseFactory(Request request, ClusterState state) {
        return Response::new;
    }

    @Override
    protected Request readRequestFrom(StreamInput in) throws IOException {
        return new Request(in);
    }

    @Override
    protected ShardResult readShardResult(StreamInput in) throws IOException {
        return ShardResult.read(in);
    }

    @Override
    protected ClusterBlockException checkGlobalBlock(ClusterState state, Request request) {
        return state.blocks().globalBlockedException(ClusterBlockLevel.METADATA_READ);
    }

    @Override
    protected ClusterBlockException checkRequestBlock(ClusterState state, Request request, String[] names) {
        return state.blocks().indicesBlockedException(projects.getProjectId(), ClusterBlockLevel.METADATA_READ, names);
    }
}
