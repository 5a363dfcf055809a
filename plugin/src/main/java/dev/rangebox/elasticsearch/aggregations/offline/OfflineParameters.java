package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Method;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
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
 * <p>A plugin has no transport version of its own, and nodes of release 0.1.0 know no method. So on the wire the method
 * is the number of zero groups that pad the variable-length {@code firstMax}. Such a node reads the same number, and
 * gives the same answer by the default method.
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

    private static final List<Method> METHODS_BY_PADDING =
            List.of(Method.AUTO, Method.DIVIDE_AND_CONQUER, Method.PAPER);

    /** The bit by which a byte of a variable-length int says that another follows. */
    private static final int CONTINUES = 0x80;

    static String nameOf(Method method) {
        return method.name().toLowerCase(Locale.ROOT);
    }

    static OfflineParameters read(Operation operation, StreamInput in) throws IOException {
        List<String> fields = in.readStringCollectionAsList();
        int group = in.readByte();
        int firstMax = group & (CONTINUES - 1);
        int padding = 0;
        for (; (group & CONTINUES) != 0; padding++) {
            group = in.readByte();
        }
        Method method = padding < METHODS_BY_PADDING.size() ? METHODS_BY_PADDING.get(padding) : Method.AUTO;
        QueryBuilder left = in.readOptionalNamedWriteable(QueryBuilder.class);
        QueryBuilder right = in.readOptionalNamedWriteable(QueryBuilder.class);
        return new OfflineParameters(
                new OfflineSpec(operation, fields, firstMax, in.readVInt(), in.readVLong(), method), left, right);
    }

    void writeTo(StreamOutput out) throws IOException {
        out.writeStringCollection(spec.fields());
        int group = spec.firstMax();
        for (int padding = METHODS_BY_PADDING.indexOf(spec.method()); padding > 0; padding--) {
            out.writeByte((byte) (group | CONTINUES));
            group = 0;
        }
        out.writeByte((byte) group);
        out.writeOptionalNamedWriteable(left);
        out.writeOptionalNamedWriteable(right);
        out.writeVInt(spec.size());
        out.writeVLong(spec.maxPairs());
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
        if (operation.countsPairs()) {
            json.field(MAX_PAIRS, spec.maxPairs());
        }
        if (spec.method() != Method.AUTO) {
            json.field(METHOD, nameOf(spec.method()));
        }
        return json.endObject();
    }
}
