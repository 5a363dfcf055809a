package dev.rangebox.elasticsearch.aggregations.offline;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * What a response shows for one bucket.
 *
 * @param exact false if {@code total} is a lower bound
 * @param weight of a spanning tree
 * @param fields the names of a skyline point's values
 */
record Answer(long total, boolean exact, Number weight, List<String> fields, List<Entry> entries) implements Writeable {
    static final String TOTAL = "total";
    static final String WEIGHT = "weight";
    static final String DISTANCE = "distance";

    /** About what the keys and punctuation of a document, or the digits of a value, add to a response. */
    private static final int JSON_OVERHEAD = 32;

    record Doc(String index, String id) implements Writeable {
        /** Without the characters of the id. */
        static final int HEAP_BYTES = 64;

        static Doc read(StreamInput in) throws IOException {
            return new Doc(in.readString(), in.readString());
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeString(index);
            out.writeString(id);
        }

        XContentBuilder render(XContentBuilder json) throws IOException {
            return json.field("_index", index).field("_id", id);
        }
    }

    /** A number and, for a date, its text. */
    record Value(Number number, @Nullable String text) implements Writeable {
        static final int HEAP_BYTES = 96;

        static Value read(StreamInput in) throws IOException {
            return new Value(readNumber(in), in.readOptionalString());
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            writeNumber(out, number);
            out.writeOptionalString(text);
        }
    }

    /** One document and its values, or two documents and perhaps their distance. */
    record Entry(List<Doc> docs, List<Value> values) implements Writeable {
        static Entry read(StreamInput in) throws IOException {
            return new Entry(in.readCollectionAsList(Doc::read), in.readCollectionAsList(Value::read));
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeCollection(docs);
            out.writeCollection(values);
        }
    }

    static Answer empty(boolean exact) {
        return new Answer(0, exact, 0L, List.of(), List.of());
    }

    static Answer read(StreamInput in) throws IOException {
        return new Answer(
                in.readVLong(),
                in.readBoolean(),
                readNumber(in),
                in.readStringCollectionAsList(),
                in.readCollectionAsList(Entry::read));
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeVLong(total);
        out.writeBoolean(exact);
        writeNumber(out, weight);
        out.writeStringCollection(fields);
        out.writeCollection(entries);
    }

    private static Number readNumber(StreamInput in) throws IOException {
        Object value = in.readGenericValue();
        return value instanceof Number number ? number : new BigDecimal(String.valueOf(value));
    }

    private static void writeNumber(StreamOutput out, Number number) throws IOException {
        out.writeGenericValue(number instanceof BigDecimal ? number.toString() : number);
    }

    /** The distance of the closest pair, or null if there is no pair. */
    @Nullable
    Number distance() {
        return entries.isEmpty() ? null : entries.getFirst().values().getFirst().number();
    }

    /** About how many bytes the list adds to a response. */
    long responseBytes() {
        long names = fields.stream().mapToLong(String::length).sum();
        long bytes = 0;
        for (Entry entry : entries) {
            bytes += names
                    + (long) JSON_OVERHEAD
                            * (entry.docs().size() + entry.values().size());
            for (Doc doc : entry.docs()) {
                bytes += doc.index().length() + doc.id().length();
            }
        }
        return bytes;
    }

    XContentBuilder render(Operation operation, XContentBuilder json) throws IOException {
        if (operation == Operation.CLOSEST_PAIR) {
            json.field(DISTANCE, (Object) distance());
            return entries.isEmpty() ? json : renderPair(operation, entries.getFirst(), json);
        }
        json.startObject(TOTAL)
                .field("value", total)
                .field("relation", exact ? "eq" : "gte")
                .endObject();
        if (operation == Operation.SPANNING_TREE) {
            json.field(WEIGHT, (Object) weight);
        }
        json.startArray(operation.list);
        for (Entry entry : entries) {
            json.startObject();
            if (operation == Operation.SKYLINE) {
                renderPoint(entry, json);
            } else {
                renderPair(operation, entry, json);
                for (Value distance : entry.values()) {
                    json.field(DISTANCE, (Object) distance.number());
                }
            }
            json.endObject();
        }
        return json.endArray();
    }

    private static XContentBuilder renderPair(Operation operation, Entry pair, XContentBuilder json)
            throws IOException {
        pair.docs().getFirst().render(json.startObject(operation.left)).endObject();
        return pair.docs().getLast().render(json.startObject(operation.right)).endObject();
    }

    private void renderPoint(Entry point, XContentBuilder json) throws IOException {
        List<Value> values = point.values();
        point.docs().getFirst().render(json).startObject("values");
        for (int axis = 0; axis < values.size(); axis++) {
            json.field(fields.get(axis), (Object) values.get(axis).number());
        }
        json.endObject();
        if (values.stream().anyMatch(value -> value.text() != null)) {
            json.startObject("values_as_string");
            for (int axis = 0; axis < values.size(); axis++) {
                String text = values.get(axis).text();
                if (text != null) {
                    json.field(fields.get(axis), text);
                }
            }
            json.endObject();
        }
    }
}
