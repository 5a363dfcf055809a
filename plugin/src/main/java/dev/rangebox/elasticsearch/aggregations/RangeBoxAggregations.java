package dev.rangebox.elasticsearch.aggregations;

import java.util.Arrays;
import java.util.List;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.plugins.SearchPlugin.AggregationSpec;
import org.elasticsearch.xcontent.ContextParser;

/** What the plugin registers for its aggregations. */
public final class RangeBoxAggregations {
    /** The most documents that one aggregation, other than a skyline, may bring to the coordinating node. */
    public static final Setting<Integer> MAX_GATHERED_DOCS = Setting.intSetting(
            "range_box.max_gathered_docs",
            1_000_000,
            0,
            1_000_000_000,
            Setting.Property.NodeScope,
            Setting.Property.Dynamic);

    private RangeBoxAggregations() {}

    /** The five aggregations. */
    public static List<AggregationSpec> specs() {
        return Arrays.stream(Operation.values()).map(RangeBoxAggregations::spec).toList();
    }

    private static AggregationSpec spec(Operation operation) {
        QuestionParser questions = new QuestionParser(operation);
        ContextParser<String, QuestionBuilder> parser =
                (json, name) -> new QuestionBuilder(name, questions.parse(json));
        return new AggregationSpec(operation.type(), in -> new QuestionBuilder(operation, in), parser)
                .addResultReader(in -> new InternalAnswer(operation, in));
    }
}
