package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Points;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The checked parameters of one aggregation.
 *
 * @param fields one for each axis: those of {@code min} and then those of {@code max}, or those of {@code fields}
 * @param firstMax the first axis that {@code max} named, or the number of axes
 * @param left the query for a pair's first document, or null for all
 * @param right the query for a pair's second document, or null for all
 */
record OfflineParameters(
        Operation operation,
        List<String> fields,
        int firstMax,
        @Nullable QueryBuilder left,
        @Nullable QueryBuilder right,
        int size,
        long maxPairs) {

    static final String FIELDS = "fields";
    static final String MIN = "min";
    static final String MAX = "max";
    static final String SIZE = "size";
    static final String MAX_PAIRS = "max_pairs";

    OfflineParameters {
        String type = "[" + operation.type() + "] ";
        int axes = fields.size();
        if (operation == Operation.ENCLOSURE_PAIRS) {
            if (axes == 0 || axes != 2 * firstMax || axes > Points.MAX_DIMENSIONS) {
                throw new IllegalArgumentException(type
                        + "needs the same number of fields in [min] and [max], from 1 to " + Points.MAX_DIMENSIONS / 2
                        + ", but got [" + firstMax + "] and [" + (axes - firstMax) + "]");
            }
            // A field may be both ends of an axis: the boxes are flat there.
            requireDistinct(type, fields.subList(0, firstMax));
            requireDistinct(type, fields.subList(firstMax, axes));
        } else {
            if (axes == 0 || axes > Points.MAX_DIMENSIONS) {
                throw new IllegalArgumentException(type + "needs 1 to " + Points.MAX_DIMENSIONS + " fields in "
                        + (operation.takesMinAndMax() ? "[min] and [max] together" : "[fields]") + ", but got [" + axes
                        + "]");
            }
            requireDistinct(type, fields);
        }
        if (size < 0) {
            throw new IllegalArgumentException(type + "[size] must not be negative, but was [" + size + "]");
        }
        if (maxPairs < 1) {
            throw new IllegalArgumentException(type + "[max_pairs] must be positive, but was [" + maxPairs + "]");
        }
        fields = List.copyOf(fields);
    }

    private static void requireDistinct(String type, List<String> fields) {
        Set<String> seen = new HashSet<>();
        for (String field : fields) {
            if (field == null || field.isBlank()) {
                throw new IllegalArgumentException(type + "was given an empty field name");
            }
            if (!seen.add(field)) {
                throw new IllegalArgumentException(type + "names field [" + field + "] more than once");
            }
        }
    }

    static OfflineParameters read(Operation operation, StreamInput in) throws IOException {
        return new OfflineParameters(
                operation,
                in.readStringCollectionAsList(),
                in.readVInt(),
                in.readOptionalNamedWriteable(QueryBuilder.class),
                in.readOptionalNamedWriteable(QueryBuilder.class),
                in.readVInt(),
                in.readVLong());
    }

    void writeTo(StreamOutput out) throws IOException {
        out.writeStringCollection(fields);
        out.writeVInt(firstMax);
        out.writeOptionalNamedWriteable(left);
        out.writeOptionalNamedWriteable(right);
        out.writeVInt(size);
        out.writeVLong(maxPairs);
    }

    int axes() {
        return fields.size();
    }

    /** Whether a larger value on the axis is the better one, and so is listed first. */
    boolean descends(int axis) {
        return operation == Operation.SKYLINE && axis >= firstMax;
    }

    OfflineParameters withQueries(@Nullable QueryBuilder newLeft, @Nullable QueryBuilder newRight) {
        return new OfflineParameters(operation, fields, firstMax, newLeft, newRight, size, maxPairs);
    }

    XContentBuilder toXContent(XContentBuilder json) throws IOException {
        json.startObject();
        if (operation.takesMinAndMax()) {
            json.stringListField(MIN, fields.subList(0, firstMax));
            json.stringListField(MAX, fields.subList(firstMax, axes()));
        } else {
            json.stringListField(FIELDS, fields);
        }
        if (left != null) {
            json.field(operation.left, left);
        }
        if (right != null) {
            json.field(operation.right, right);
        }
        if (operation.takesSize()) {
            json.field(SIZE, size);
        }
        if (operation.countsPairs()) {
            json.field(MAX_PAIRS, maxPairs);
        }
        return json.endObject();
    }
}
