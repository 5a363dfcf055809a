package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.Answer.Doc;
import dev.rangebox.offline.Answer.Entry;
import dev.rangebox.offline.Answer.Value;
import dev.rangebox.offline.Operation;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.elasticsearch.xcontent.XContentBuilder;

/** An answer as a response shows it. */
record AnswerXContent(Operation operation, Answer answer) {
    static final String TOTAL = "total";
    static final String WEIGHT = "weight";
    static final String DISTANCE = "distance";

    /** In ISO 8601 and UTC. */
    static String dateText(Instant date) {
        return DateFieldMapper.DEFAULT_DATE_TIME_NANOS_FORMATTER.format(date.atZone(ZoneOffset.UTC));
    }

    XContentBuilder render(XContentBuilder json) throws IOException {
        List<Entry> entries = answer.entries();
        if (operation == Operation.CLOSEST_PAIR) {
            json.field(DISTANCE, (Object) answer.distance());
            return entries.isEmpty() ? json : renderPair(entries.getFirst(), json);
        }
        json.startObject(TOTAL)
                .field("value", answer.total())
                .field("relation", answer.exact() ? "eq" : "gte")
                .endObject();
        if (operation == Operation.SPANNING_TREE) {
            json.field(WEIGHT, (Object) answer.weight());
        }
        json.startArray(answer.unpaired() ? "documents" : operation.list);
        for (Entry entry : entries) {
            json.startObject();
            if (operation == Operation.SKYLINE) {
                renderPoint(entry, json);
            } else if (answer.unpaired()) {
                renderDoc(entry.docs().getFirst(), json);
            } else {
                renderPair(entry, json);
                for (Value distance : entry.values()) {
                    json.field(DISTANCE, (Object) distance.number());
                }
            }
            json.endObject();
        }
        return json.endArray();
    }

    private XContentBuilder renderPair(Entry pair, XContentBuilder json) throws IOException {
        renderDoc(pair.docs().getFirst(), json.startObject(operation.left)).endObject();
        return renderDoc(pair.docs().getLast(), json.startObject(operation.right))
                .endObject();
    }

    private void renderPoint(Entry point, XContentBuilder json) throws IOException {
        List<Value> values = point.values();
        renderDoc(point.docs().getFirst(), json).startObject("values");
        for (int axis = 0; axis < values.size(); axis++) {
            json.field(answer.fields().get(axis), (Object) values.get(axis).number());
        }
        json.endObject();
        if (values.stream().anyMatch(value -> value.text() != null)) {
            json.startObject("values_as_string");
            for (int axis = 0; axis < values.size(); axis++) {
                String text = values.get(axis).text();
                if (text != null) {
                    json.field(answer.fields().get(axis), text);
                }
            }
            json.endObject();
        }
    }

    private static XContentBuilder renderDoc(Doc doc, XContentBuilder json) throws IOException {
        return json.field("_index", doc.index()).field("_id", doc.id());
    }
}
