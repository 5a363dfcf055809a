package dev.rangebox.elasticsearch.settings;

import dev.rangebox.elasticsearch.host.QuerySwap;
import java.util.List;
import java.util.concurrent.Executor;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Setting.Property;
import org.elasticsearch.index.IndexService;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** Tells whether the operator and the request let boxes into a search. A node has one. */
public final class Switches {
    private static final Setting<Boolean> CLUSTER_REWRITE =
            Setting.boolSetting("range_box.rewrite", true, Property.NodeScope, Property.Dynamic);

    private static final Setting<Boolean> INDEX_REWRITE =
            Setting.boolSetting("index.range_box.rewrite", true, Property.IndexScope, Property.Dynamic);

    /** Whether a box may answer the aggregations that use a t-digest, with estimates of its own. */
    public static final Setting<Boolean> ANSWER_PERCENTILES =
            Setting.boolSetting("range_box.answer_percentiles", false, Property.NodeScope, Property.Dynamic);

    /** All of the settings, for the node to register. */
    public static final List<Setting<?>> SETTINGS = List.of(CLUSTER_REWRITE, INDEX_REWRITE, ANSWER_PERCENTILES);

    private volatile boolean rewrite = true;

    /** Follows a node's settings from now on. */
    public void follow(ClusterSettings settings, IndicesService indices, Executor background) {
        settings.initializeAndWatch(CLUSTER_REWRITE, value -> rewrite = value);
        // This switch alone changes answers, so those that were cached under its last value must go.
        settings.addSettingsUpdateConsumer(
                ANSWER_PERCENTILES, value -> background.execute(() -> clearRequestCache(indices)));
    }

    private static void clearRequestCache(IndicesService indices) {
        for (IndexService index : indices) {
            index.forEach(shard -> indices.clearIndexShardCache(
                    shard.shardId(), /* queryCache= */ false, /* fieldDataCache= */ false, /* requestCache= */ true));
        }
    }

    /**
     * Why no box may be brought into a search, or null if one may. Such a search teaches the node nothing either. A
     * {@code range_box} query that the user wrote still uses its field.
     */
    public @Nullable String veto(SearchContext search) {
        if (RangeBoxExt.turnsOff(search.request().source())) {
            return "[ext.range_box.rewrite] is false";
        }
        if (!rewrite) {
            return "[" + CLUSTER_REWRITE.getKey() + "] is false";
        }
        if (!search.getSearchExecutionContext().getIndexSettings().getValue(INDEX_REWRITE)) {
            return "[" + INDEX_REWRITE.getKey() + "] is false";
        }
        return QuerySwap.PROBE.holds() ? null : QuerySwap.PROBE.reason();
    }

    /** The present value of {@link #ANSWER_PERCENTILES}. */
    public static boolean answersPercentiles(AggregationContext context) {
        return context.getClusterSettings().get(ANSWER_PERCENTILES);
    }
}
