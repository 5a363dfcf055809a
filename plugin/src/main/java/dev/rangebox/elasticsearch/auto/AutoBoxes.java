package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.DiskLimits;
import dev.rangebox.elasticsearch.auto.disk.DiskRoom;
import dev.rangebox.elasticsearch.auto.disk.FolderWatch;
import dev.rangebox.elasticsearch.auto.disk.IdleFolders;
import dev.rangebox.elasticsearch.auto.disk.ShardFolder;
import dev.rangebox.elasticsearch.auto.learning.Usage;
import dev.rangebox.parts.Part;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.support.ContextPreservingActionListener;
import org.elasticsearch.action.support.ThreadedActionListener;
import org.elasticsearch.cluster.ClusterChangedEvent;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.Metadata;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.component.AbstractLifecycleComponent;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.env.NodeEnvironment;
import org.elasticsearch.index.Index;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.IndexService;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.IndexShardState;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.tasks.CancellableTask;
import org.elasticsearch.tasks.TaskCancelledException;
import org.elasticsearch.threadpool.ExecutorBuilder;
import org.elasticsearch.threadpool.Scheduler;
import org.elasticsearch.threadpool.ThreadPool;
import org.jspecify.annotations.Nullable;

/** The automatic boxes of a node. It follows the cluster's state to know which of the node's shards have them. */
public final class AutoBoxes extends AbstractLifecycleComponent {
    /** The cluster settings. There is none for an index, which would not open without the plugin. */
    public static final List<Setting<?>> SETTINGS = List.of(IndexPatterns.SETTING, DiskLimits.MAX_DISK);

    private static final long HEAP = Runtime.getRuntime().maxMemory();

    /** Each file is a mapping, of which Elasticsearch asks the system for 262,144, and takes a little heap. */
    private static final int MOST_FILES = (int) Math.min(1 << 15, HEAP >> 15);

    /** The parts that all shards together may have in use, and the fewest and most that one may. */
    private static final int NODE_PARTS = (int) Math.min(1 << 17, HEAP >> 15);

    private static final int FEWEST_PARTS = 128;
    private static final int MOST_PARTS = 2048;

    /** For the searches of all nodes in this process, since a search has no way to its node's components. */
    private static final Map<IndexShard, Enrolment> ENROLLED = new ConcurrentHashMap<>();

    private record Enrolment(AutoBoxes node, ShardParts shard) {}

    private final Map<IndexShard, ShardParts> shards = new ConcurrentHashMap<>();
    private final ClusterService cluster;
    private final IndicesService indices;
    private final ThreadPool threads;
    private final DiskRoom room = new DiskRoom(MOST_FILES);
    private final FolderWatch watch = new FolderWatch();
    private final IdleFolders folders;
    private final Housekeeper housekeeper;
    private final Builders builders;
    private final Sharing sharing;

    /** The shards, and this object for the whole node, that are about to be looked after. */
    private final Set<Object> nudged = ConcurrentHashMap.newKeySet();

    private volatile IndexPatterns patterns = new IndexPatterns(List.of());

    /** Whether the node has a cluster state yet. */
    private volatile boolean joined;

    private Scheduler.@Nullable Cancellable ticks;

    /** Builds charge their heap to {@code breaker}. */
    public AutoBoxes(Plugin.PluginServices services, CircuitBreaker breaker) {
        cluster = services.clusterService();
        indices = services.indicesService();
        threads = services.threadPool();
        NodeEnvironment.DataPath data = services.nodeEnvironment().dataPaths()[0];
        folders = new IdleFolders(data.path, room);
        Eviction eviction = new Eviction(shards.values(), room, folders);
        housekeeper = new Housekeeper(eviction, new DiskLimits(cluster, data.fileStore), () -> patterns);
        builders = new Builders(shards.values(), threads, cluster.getSettings(), eviction, breaker);
        sharing = new Sharing(shards.values(), cluster);
    }

    /** The pool that builds run on. */
    public static ExecutorBuilder<?> pool(Settings settings) {
        return Builders.pool(settings);
    }

    /** The automatic boxes of a search's shard, or null if its index has none. */
    public static @Nullable AutoShard of(SearchContext search) {
        Enrolment enrolled = ENROLLED.get(search.indexShard());
        if (enrolled == null) {
            return null;
        }
        AutoShard view = new AutoShard(enrolled.node, enrolled.shard, search);
        search.addReleasable(view::close);
        return view;
    }

    /** The indices that get automatic boxes. */
    public IndexPatterns patterns() {
        return patterns;
    }

    /** The statistics of a shard for a user who may see some fields, or null if its index has no automatic boxes. */
    public @Nullable AutoStats stats(IndexShard shard, Predicate<String> visible) {
        ShardParts parts = shards.get(shard);
        if (parts == null) {
            return null;
        }
        if (!parts.isLoaded() || !trusts(parts)) {
            housekeeper.run();
        }
        AutoStats stats = parts.stats(visible);
        if (stats.pendingBuilds() > 0) {
            nudge(parts);
        }
        return stats;
    }

    @Override
    protected void doStart() {
        cluster.getClusterSettings()
                .initializeAndWatch(IndexPatterns.SETTING, list -> patterns = new IndexPatterns(list));
        cluster.addListener(this::clusterChanged);
        ticks = threads.scheduleWithFixedDelay(this::tick, TimeValue.timeValueSeconds(1), threads.generic());
    }

    private void tick() {
        if (!joined) {
            return;
        }
        watch.check();
        housekeeper.run();
        if (shards.values().stream().anyMatch(ShardParts::hasParts)) {
            builders.wake();
        }
        sharing.run();
    }

    /** Runs before the change is acknowledged, so that the next request finds the shards. It touches no file. */
    private void clusterChanged(ClusterChangedEvent event) {
        joined = true;
        if ((patterns.patterns().isEmpty() && shards.isEmpty()) || lifecycle.stoppedOrClosed()) {
            return;
        }
        Set<IndexShard> matching = matching(event.state());
        for (IndexShard shard : List.copyOf(shards.keySet())) {
            if (!matching.remove(shard)) {
                dismiss(shard);
            }
        }
        for (IndexShard shard : matching) {
            boolean mapped = IndexModule.NODE_STORE_ALLOW_MMAP.get(cluster.getSettings());
            ShardParts parts = new ShardParts(
                    shard,
                    new ShardFolder(folders.of(shard.shardId()), room, watch, mapped),
                    new Usage(this::partsForAShard, threads::absoluteTimeInMillis));
            shards.put(shard, parts);
            ENROLLED.put(shard, new Enrolment(this, parts));
        }
        soon(this, this::tick);
    }

    private Set<IndexShard> matching(ClusterState state) {
        Set<IndexShard> matching = new HashSet<>();
        for (IndexService index : indices) {
            if (index.getMetadata().getState() == IndexMetadata.State.OPEN
                    && patterns.match(state.metadata(), index.index())) {
                index.forEach(matching::add);
            }
        }
        matching.removeIf(shard -> shard.state() == IndexShardState.CLOSED);
        return matching;
    }

    private void dismiss(IndexShard shard) {
        ENROLLED.remove(shard);
        ShardParts parts = shards.remove(shard);
        if (parts != null && !parts.isLoaded()) {
            // The housekeeper closes those that it has loaded, but a request may wait for this one too.
            inBackground(parts::close);
        }
    }

    private int partsForAShard() {
        return Math.clamp(NODE_PARTS / Math.max(1, shards.size()), FEWEST_PARTS, MOST_PARTS);
    }

    Sharing sharing() {
        return sharing;
    }

    /** The automatic boxes of a shard, or null. */
    @Nullable
    ShardParts partsOf(@Nullable IndexShard shard) {
        return shard == null ? null : shards.get(shard);
    }

    /** Whether an index matches and is open, or is not known here yet. */
    boolean mayEnrol(Index index) {
        Metadata metadata = cluster.state().metadata();
        return metadata.findIndex(index)
                .map(found -> found.getState() == IndexMetadata.State.OPEN && patterns.match(metadata, index))
                .orElse(true);
    }

    /** Whether a search may read a shard's files. If not, they are audited at once. */
    boolean trusts(ShardParts shard) {
        watch.check();
        boolean suspect = shard.isSuspect();
        if (suspect) {
            soon(this, this::tick);
        }
        return !suspect;
    }

    /** Has a shard's new segments and new parts built without waiting for the next second. */
    void nudge(ShardParts shard) {
        soon(shard, () -> {
            shard.sync();
            builders.wake();
        });
    }

    void build(
            ShardParts shard,
            Set<Part> parts,
            CancellableTask task,
            BuildRequest.Progress progress,
            ActionListener<Void> listener) {
        BuildRequest request = new BuildRequest(
                parts,
                progress,
                new ThreadedActionListener<>(
                        threads.generic(),
                        ContextPreservingActionListener.wrapPreservingContext(listener, threads.getThreadContext())));
        inBackground(() -> {
            shard.request(request);
            task.addListener(() -> inBackground(() -> shard.withdraw(
                    request, new TaskCancelledException("task cancelled [" + task.getReasonCancelled() + "]"))));
            soon(this, this::tick);
        });
    }

    /** Runs a job in the background, unless one for the same subject has yet to start. */
    private void soon(Object subject, Runnable job) {
        if (nudged.add(subject)) {
            inBackground(() -> {
                nudged.remove(subject);
                job.run();
            });
        }
    }

    /** The job runs as no user, whoever caused it. */
    private void inBackground(Runnable job) {
        try (ThreadContext.StoredContext ignored = threads.getThreadContext().newEmptySystemContext()) {
            threads.generic().execute(job);
        }
    }

    @Override
    protected void doStop() {
        if (ticks != null) {
            ticks.cancel();
        }
        housekeeper.close();
        watch.close();
        List.copyOf(shards.keySet()).forEach(this::dismiss);
    }

    @Override
    protected void doClose() {}
}
