package dev.rangebox.elasticsearch.aggregations;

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
 * The result for one bucket: findings on their way to the final reduce, and after it the answer.
 *
 * <p>An answer keeps its findings, because {@code auto_date_histogram} and {@code variable_width_histogram} merge
 * buckets that have been through the final reduce already. They are no longer serialized then, since all that is left
 * to store or send is the response.
 */
final class InternalAnswer extends InternalAggregation {
    private final Operation operation;
    private final Findings findings;
    private final @Nullable Answer answer;

    InternalAnswer(
            String name,
            Map<String, Object> metadata,
            Operation operation,
            Findings findings,
            @Nullable Answer answer) {
        super(name, metadata);
        this.operation = operation;
        this.findings = findings;
        this.answer = answer;
    }

    InternalAnswer(Operation operation, StreamInput in) throws IOException {
        super(in);
        this.operation = operation;
        answer = in.readOptionalWriteable(Answer::read);
        findings = answer == null ? Findings.read(in) : Findings.NONE;
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        out.writeOptionalWriteable(answer);
        if (answer == null) {
            findings.writeTo(out);
        }
    }

    Findings findings() {
        return findings;
    }

    @Nullable
    Answer answer() {
        return answer;
    }

    InternalAnswer with(Findings newFindings, @Nullable Answer newAnswer) {
        return new InternalAnswer(name, metadata, operation, newFindings, newAnswer);
    }

    private Answer shown() {
        return answer == null ? Answer.empty(findings.parts().isEmpty() && findings.stop() == null) : answer;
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
        return new Reducer(this, ((QuestionBuilder) context.builder()).question(), context);
    }

    /** The numbers that a {@code buckets_path} can name. */
    @Override
    public Object getProperty(List<String> path) {
        if (path.isEmpty()) {
            return this;
        }
        List<String> known = switch (operation) {
            case CLOSEST_PAIR -> List.of(Answer.DISTANCE);
            case SPANNING_TREE -> List.of(Answer.TOTAL, Answer.WEIGHT);
            case SKYLINE, DOMINANCE_PAIRS, ENCLOSURE_PAIRS -> List.of(Answer.TOTAL);
        };
        if (path.size() > 1 || !known.contains(path.getFirst())) {
            throw new IllegalArgumentException(
                    "[" + operation.type() + "] aggregation [" + name + "] has no value " + path + ", only " + known);
        }
        Number value = switch (path.getFirst()) {
            case Answer.DISTANCE -> shown().distance();
            case Answer.WEIGHT -> shown().weight();
            default -> shown().total();
        };
        return value == null ? Double.NaN : value.doubleValue();
    }

    @Override
    public XContentBuilder doXContentBody(XContentBuilder json, Params params) throws IOException {
        return shown().render(operation, json);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof InternalAnswer that
                && super.equals(that)
                && operation == that.operation
                && Objects.equals(answer, that.answer)
                && (answer != null || findings.equals(that.findings));
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), operation, answer);
    }
}
