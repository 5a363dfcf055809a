package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Operation;
import java.util.Arrays;
import java.util.List;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.plugins.SearchPlugin.AggregationSpec;
import org.elasticsearch.xcontent.ContextParser;

/** What the plugin registers for its aggregations. */
public final class OfflineAggregations {
    /** The most documents that one aggregation, other than a skyline, may bring to the coordinating node. */
    public static final Setting<Integer> MAX_GATHERED_DOCS = Setting.intSetting(
            "range_box.max_gathered_docs",
            1_000_000,
            0,
            1_000_000_000,
            Setting.Property.NodeScope,
            Setting.Property.Dynamic);

    private OfflineAggregations() {}

    /** The five aggregations. */
    public static List<AggregationSpec> specs() {
        return Arrays.stream(Operation.values()).map(OfflineAggregations::spec).toList();
    }

    private static AggregationSpec spec(Operation operation) {
        OfflineAggregationParser bodies = new OfflineAggregationParser(operation);
        ContextParser<String, OfflineAggregationBuilder> parser =
                (json, name) -> new OfflineAggregationBuilder(name, bodies.parse(json));
        return new AggregationSpec(operation.type(), in -> new OfflineAggregationBuilder(operation, in), parser)
                .addResultReader(in -> new InternalOfflineAggregation(operation, in));
    }
}
