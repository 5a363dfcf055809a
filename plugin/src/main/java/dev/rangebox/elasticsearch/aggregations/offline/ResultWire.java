package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.Answer.Doc;
import dev.rangebox.offline.Answer.Entry;
import dev.rangebox.offline.Answer.Value;
import dev.rangebox.offline.Ids;
import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.RowNumbers;
import dev.rangebox.offline.ShardRows;
import dev.rangebox.offline.ShardRows.Origin;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.jspecify.annotations.Nullable;

/**
 * Rows and answers between nodes. Nodes of different releases exchange them, so the bytes must not change.
 *
 * <p>Keys are written at full width: Elasticsearch compresses shard results, and charges the circuit breaker for their
 * uncompressed size, which is then close to their size on the heap.
 */
final class ResultWire {
    // What stands before an answer. Earlier releases read a boolean there, so they refuse the last kind.
    private static final byte NO_ANSWER = 0;
    private static final byte ANSWER = 1;
    private static final byte UNPAIRED_ANSWER = 2;

    private ResultWire() {}

    static ShardRows readRows(StreamInput in) throws IOException {
        Origin origin = new Origin(
                in.readString(),
                in.readVInt(),
                in.readCollectionAsList(i -> i.readEnum(KeyKind.class)),
                in.readVLong());
        long[][] keys = new long[origin.kinds().size()][];
        for (int axis = 0; axis < keys.length; axis++) {
            keys[axis] = in.readLongArray();
        }
        int[] marks = in.readIntArray();
        int[] ends = in.readIntArray();
        byte[] bytes = new byte[ends.length == 0 ? 0 : ends[ends.length - 1]];
        in.readBytes(bytes, 0, bytes.length);
        int[] docs = RowNumbers.all(marks.length);
        return new ShardRows(origin, keys, marks, docs, new Ids(docs, ends, bytes));
    }

    static void writeRows(StreamOutput out, ShardRows rows) throws IOException {
        Origin origin = rows.origin();
        out.writeString(origin.index());
        out.writeVInt(origin.shard());
        out.writeCollection(origin.kinds(), StreamOutput::writeEnum);
        out.writeVLong(origin.gathered());
        int size = rows.size();
        for (int axis = 0; axis < origin.kinds().size(); axis++) {
            out.writeVInt(size);
            for (int row = 0; row < size; row++) {
                out.writeLong(rows.key(axis, row));
            }
        }
        out.writeVInt(size);
        for (int row = 0; row < size; row++) {
            out.writeInt(rows.mark(row));
        }
        Ids ids = rows.ids()
                .covering(() -> IntStream.range(0, size).map(rows::doc).toArray());
        out.writeVInt(size);
        for (int row = 0, end = 0; row < size; row++) {
            end += ids.of(rows.doc(row)).length;
            out.writeInt(end);
        }
        for (int row = 0; row < size; row++) {
            BytesRef id = ids.of(rows.doc(row));
            out.writeBytes(id.bytes, id.offset, id.length);
        }
    }

    static @Nullable Answer readAnswer(StreamInput in) throws IOException {
        byte kind = in.readByte();
        if (kind == NO_ANSWER) {
            return null;
        }
        if (kind != ANSWER && kind != UNPAIRED_ANSWER) {
            throw new IOException("an answer of kind [" + kind + "] is from a newer range-box; upgrade this node");
        }
        return new Answer(
                in.readVLong(),
                in.readBoolean(),
                readNumber(in),
                in.readStringCollectionAsList(),
                in.readCollectionAsList(ResultWire::readEntry),
                kind == UNPAIRED_ANSWER);
    }

    static void writeAnswer(StreamOutput out, @Nullable Answer answer) throws IOException {
        if (answer == null) {
            out.writeByte(NO_ANSWER);
            return;
        }
        out.writeByte(answer.unpaired() ? UNPAIRED_ANSWER : ANSWER);
        out.writeVLong(answer.total());
        out.writeBoolean(answer.exact());
        writeNumber(out, answer.weight());
        out.writeStringCollection(answer.fields());
        out.writeCollection(answer.entries(), ResultWire::writeEntry);
    }

    private static Entry readEntry(StreamInput in) throws IOException {
        return new Entry(
                in.readCollectionAsList(i -> new Doc(i.readString(), i.readString())),
                in.readCollectionAsList(i -> new Value(readNumber(i), i.readOptionalString())));
    }

    private static void writeEntry(StreamOutput out, Entry entry) throws IOException {
        out.writeCollection(entry.docs(), (o, doc) -> {
            o.writeString(doc.index());
            o.writeString(doc.id());
        });
        out.writeCollection(entry.values(), (o, value) -> {
            writeNumber(o, value.number());
            o.writeOptionalString(value.text());
        });
    }

    private static Number readNumber(StreamInput in) throws IOException {
        Object value = in.readGenericValue();
        return value instanceof Number number ? number : new BigDecimal(String.valueOf(value));
    }

    private static void writeNumber(StreamOutput out, Number number) throws IOException {
        out.writeGenericValue(number instanceof BigDecimal ? number.toString() : number);
    }
}
