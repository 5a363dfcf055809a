package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Method;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
import dev.rangebox.offline.Side;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The body of one aggregation in a request.
 *
 * <p>Nodes of earlier releases know neither the method nor {@code unpaired}, so each travels as the {@link PaddedNumber
 * padding} of a number: the method on {@code firstMax}, and the side on {@code maxPairs}. Such a node gives the same answer
 * by the default method, and gathers the same documents for {@code unpaired} as for pairs. Only where its shard is the
 * whole search does it answer with pairs, which {@link OfflineAggregatorReducer} refuses.
 *
 * @param left the query for a pair's first document, or null for all
 * @param right the query for a pair's second document, or null for all
 */
record OfflineParameters(
        OfflineSpec spec,
        @Nullable QueryBuilder left,
        @Nullable QueryBuilder right) {
    static final String FIELDS = "fields";
    static final String MIN = "min";
    static final String MAX = "max";
    static final String SIZE = "size";
    static final String MAX_PAIRS = "max_pairs";
    static final String METHOD = "method";
    static final String UNPAIRED = "unpaired";

    private static final List<Method> METHODS_BY_PADDING =
            List.of(Method.AUTO, Method.DIVIDE_AND_CONQUER, Method.PAPER);
    private static final List<Side> SIDES_BY_PADDING = List.of(Side.LEFT, Side.RIGHT);

    static String nameOf(Method method) {
        return method.name().toLowerCase(Locale.ROOT);
    }

    static OfflineParameters read(Operation operation, StreamInput in) throws IOException {
        List<String> fields = in.readStringCollectionAsList();
        PaddedNumber firstMax = PaddedNumber.read(in);
        Method method = firstMax.padding() < METHODS_BY_PADDING.size()
                ? METHODS_BY_PADDING.get(firstMax.padding())
                : Method.AUTO;
        QueryBuilder left = in.readOptionalNamedWriteable(QueryBuilder.class);
        QueryBuilder right = in.readOptionalNamedWriteable(QueryBuilder.class);
        int size = in.readVInt();
        PaddedNumber maxPairs = PaddedNumber.read(in);
        Side unpaired = maxPairs.padding() == 0 ? null : SIDES_BY_PADDING.get(maxPairs.padding() - 1);
        return new OfflineParameters(
                new OfflineSpec(operation, fields, (int) firstMax.value(), size, maxPairs.value(), method, unpaired),
                left,
                right);
    }

    void writeTo(StreamOutput out) throws IOException {
        out.writeStringCollection(spec.fields());
        new PaddedNumber(spec.firstMax(), METHODS_BY_PADDING.indexOf(spec.method())).writeTo(out);
        out.writeOptionalNamedWriteable(left);
        out.writeOptionalNamedWriteable(right);
        out.writeVInt(spec.size());
        Side unpaired = spec.unpaired();
        new PaddedNumber(spec.maxPairs(), unpaired == null ? 0 : 1 + SIDES_BY_PADDING.indexOf(unpaired)).writeTo(out);
    }

    XContentBuilder toXContent(XContentBuilder json) throws IOException {
        Operation operation = spec.operation();
        json.startObject();
        if (operation.takesMinAndMax()) {
            json.stringListField(MIN, spec.fields().subList(0, spec.firstMax()));
            json.stringListField(MAX, spec.fields().subList(spec.firstMax(), spec.axes()));
        } else {
            json.stringListField(FIELDS, spec.fields());
        }
        if (left != null) {
            json.field(operation.left, left);
        }
        if (right != null) {
            json.field(operation.right, right);
        }
        if (operation.takesSize()) {
            json.field(SIZE, spec.size());
        }
        Side unpaired = spec.unpaired();
        if (unpaired != null) {
            json.field(UNPAIRED, unpaired.nameIn(operation));
        } else if (operation.countsPairs()) {
            json.field(MAX_PAIRS, spec.maxPairs());
        }
        if (spec.method() != Method.AUTO) {
            json.field(METHOD, nameOf(spec.method()));
        }
        return json.endObject();
    }
}
