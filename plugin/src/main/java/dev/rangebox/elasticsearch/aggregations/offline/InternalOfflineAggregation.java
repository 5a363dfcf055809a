package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.Operation;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The result for one bucket: a partial result on its way to the final reduce, and after it the answer.
 *
 * <p>An answer keeps its partial result, because {@code auto_date_histogram} and {@code variable_width_histogram} merge
 * buckets that have been through the final reduce already. It is no longer serialized then, since all that is left
 * to store or send is the response.
 */
final class InternalOfflineAggregation extends InternalAggregation {
    private final Operation operation;
    private final PartialResult partial;
    private final @Nullable Answer answer;

    InternalOfflineAggregation(
            String name,
            Map<String, Object> metadata,
            Operation operation,
            PartialResult partial,
            @Nullable Answer answer) {
        super(name, metadata);
        this.operation = operation;
        this.partial = partial;
        this.answer = answer;
    }

    InternalOfflineAggregation(Operation operation, StreamInput in) throws IOException {
        super(in);
        this.operation = operation;
        answer = ResultWire.readAnswer(in);
        partial = answer == null ? PartialResult.read(in) : PartialResult.NONE;
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        ResultWire.writeAnswer(out, answer);
        if (answer == null) {
            partial.writeTo(out);
        }
    }

    PartialResult partial() {
        return partial;
    }

    @Nullable
    Answer answer() {
        return answer;
    }

    InternalOfflineAggregation with(PartialResult newPartial, @Nullable Answer newAnswer) {
        return new InternalOfflineAggregation(name, metadata, operation, newPartial, newAnswer);
    }

    private Answer shown() {
        return answer == null ? Answer.empty(partial.parts().isEmpty() && partial.abort() == null, false) : answer;
    }

    @Override
    public String getWriteableName() {
        return operation.type();
    }

    @Override
    protected boolean mustReduceOnSingleInternalAgg() {
        return true;
    }

    @Override
    protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
        return new OfflineAggregatorReducer(
                this,
                ((OfflineAggregationBuilder) context.builder()).parameters().spec(),
                context);
    }

    /** The numbers that a {@code buckets_path} can name. */
    @Override
    public Object getProperty(List<String> path) {
        if (path.isEmpty()) {
            return this;
        }
        List<String> known = switch (operation) {
            case CLOSEST_PAIR -> List.of(AnswerXContent.DISTANCE);
            case SPANNING_TREE -> List.of(AnswerXContent.TOTAL, AnswerXContent.WEIGHT);
            case SKYLINE, DOMINANCE_PAIRS, ENCLOSURE_PAIRS -> List.of(AnswerXContent.TOTAL);
        };
        if (path.size() > 1 || !known.contains(path.getFirst())) {
            throw new IllegalArgumentException(
                    "[" + operation.type() + "] aggregation [" + name + "] has no value " + path + ", only " + known);
        }
        Number value = switch (path.getFirst()) {
            case AnswerXContent.DISTANCE -> shown().distance();
            case AnswerXContent.WEIGHT -> shown().weight();
            default -> shown().total();
        };
        return value == null ? Double.NaN : value.doubleValue();
    }

    @Override
    public XContentBuilder doXContentBody(XContentBuilder json, Params params) throws IOException {
        return new AnswerXContent(operation, shown()).render(json);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof InternalOfflineAggregation that
                && super.equals(that)
                && operation == that.operation
                && Objects.equals(answer, that.answer)
                && (answer != null || partial.equals(that.partial));
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), operation, answer);
    }
}
