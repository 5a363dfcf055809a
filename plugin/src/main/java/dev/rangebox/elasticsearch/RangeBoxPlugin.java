package dev.rangebox.elasticsearch;

import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.elasticsearch.aggregations.offline.OfflineAggregations;
import dev.rangebox.elasticsearch.auto.AutoBoxes;
import dev.rangebox.elasticsearch.auto.TransportShareAction;
import dev.rangebox.elasticsearch.build.BuildAction;
import dev.rangebox.elasticsearch.build.BuildStatus;
import dev.rangebox.elasticsearch.build.RestBuildAction;
import dev.rangebox.elasticsearch.build.TransportBuildAction;
import dev.rangebox.elasticsearch.compat.Bases;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.engine.BoxEngineFactory;
import dev.rangebox.elasticsearch.engine.EnabledSettingProvider;
import dev.rangebox.elasticsearch.explain.ExplainAction;
import dev.rangebox.elasticsearch.explain.RestExplainBoxesAction;
import dev.rangebox.elasticsearch.explain.TransportExplainBoxesAction;
import dev.rangebox.elasticsearch.host.Probes;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldMapper;
import dev.rangebox.elasticsearch.query.RangeBoxQueryBuilder;
import dev.rangebox.elasticsearch.rewrite.RewriteListener;
import dev.rangebox.elasticsearch.settings.RangeBoxExt;
import dev.rangebox.elasticsearch.settings.Switches;
import dev.rangebox.elasticsearch.stats.BreakerHost;
import dev.rangebox.elasticsearch.stats.QueryCounters;
import dev.rangebox.elasticsearch.stats.RestStatsAction;
import dev.rangebox.elasticsearch.stats.StatsAction;
import dev.rangebox.elasticsearch.stats.TransportStatsAction;
import dev.rangebox.storage.HeapBudget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.IndexSettingProvider;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.engine.EngineFactory;
import org.elasticsearch.index.mapper.Mapper;
import org.elasticsearch.indices.breaker.BreakerSettings;
import org.elasticsearch.plugins.CircuitBreakerPlugin;
import org.elasticsearch.plugins.EnginePlugin;
import org.elasticsearch.plugins.MapperPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.plugins.SearchPlugin;
import org.elasticsearch.rest.RestHandler;
import org.elasticsearch.threadpool.ExecutorBuilder;
import org.elasticsearch.threadpool.ThreadPool;
import org.jspecify.annotations.Nullable;

/** Registers everything that range-box adds to a node. */
public final class RangeBoxPlugin extends Plugin
        implements Bases.RoutesPlugin, CircuitBreakerPlugin, EnginePlugin, MapperPlugin, SearchPlugin {

    private final QueryCounters counters = new QueryCounters();
    private final Switches switches = new Switches();
    private @Nullable CircuitBreaker breaker;

    @Override
    public List<Setting<?>> getSettings() {
        List<Setting<?>> settings = new ArrayList<>(Switches.SETTINGS);
        settings.add(BoxEngineFactory.ENABLED);
        settings.add(OfflineAggregations.MAX_GATHERED_DOCS);
        settings.addAll(AutoBoxes.SETTINGS);
        return settings;
    }

    @Override
    public List<ExecutorBuilder<?>> getExecutorBuilders(Settings settings) {
        return List.of(AutoBoxes.pool(settings));
    }

    @Override
    public Collection<?> createComponents(PluginServices services) {
        Probes.run();
        switches.follow(
                services.clusterService().getClusterSettings(),
                services.indicesService(),
                services.threadPool().generic());
        Executor builds = services.threadPool().executor(ThreadPool.Names.WARMER);
        DeletionCache.share(new DeletionCache(new BreakerHost(Objects.requireNonNull(breaker), builds)));
        return List.of(counters, switches, new AutoBoxes(services, Objects.requireNonNull(breaker)));
    }

    @Override
    public BreakerSettings getCircuitBreaker(Settings settings) {
        return BreakerSettings.updateFromSettings(BreakerHost.defaults(), settings);
    }

    @Override
    public void setCircuitBreaker(CircuitBreaker circuitBreaker) {
        breaker = circuitBreaker;
        HeapBudget.SHARED.chargeTo(circuitBreaker::addWithoutBreaking);
    }

    @Override
    public Map<String, Mapper.TypeParser> getMappers() {
        return Map.of(RangeBoxFieldMapper.CONTENT_TYPE, RangeBoxFieldMapper.PARSER);
    }

    @Override
    public Optional<EngineFactory> getEngineFactory(IndexSettings index) {
        return BoxEngineFactory.forIndex(index);
    }

    @Override
    public Collection<IndexSettingProvider> getAdditionalIndexSettingProviders(IndexSettingProvider.Parameters node) {
        return List.of(new EnabledSettingProvider());
    }

    @Override
    public void onIndexModule(IndexModule index) {
        Release.prepare(index);
        index.addIndexEventListener(counters);
        index.addSearchOperationListener(new RewriteListener(counters, switches));
    }

    @Override
    public List<QuerySpec<?>> getQueries() {
        return List.of(new QuerySpec<>(
                RangeBoxQueryBuilder.NAME, RangeBoxQueryBuilder::new, RangeBoxQueryBuilder::fromXContent));
    }

    @Override
    public List<SearchExtSpec<?>> getSearchExts() {
        return List.of(RangeBoxExt.spec());
    }

    @Override
    public Collection<ActionHandler> getActions() {
        return List.of(
                new ActionHandler(StatsAction.TYPE, TransportStatsAction.class),
                new ActionHandler(TransportShareAction.TYPE, TransportShareAction.class),
                new ActionHandler(BuildAction.TYPE, TransportBuildAction.class),
                new ActionHandler(ExplainAction.TYPE, TransportExplainBoxesAction.class));
    }

    @Override
    public Collection<RestHandler> routes(Predicate<NodeFeature> clusterHas) {
        return List.of(new RestStatsAction(), new RestExplainBoxesAction(clusterHas), new RestBuildAction(clusterHas));
    }

    @Override
    public List<NamedWriteableRegistry.Entry> getNamedWriteables() {
        return List.of(BuildStatus.WRITEABLE);
    }

    @Override
    public List<AggregationSpec> getAggregations() {
        return OfflineAggregations.specs();
    }
}
