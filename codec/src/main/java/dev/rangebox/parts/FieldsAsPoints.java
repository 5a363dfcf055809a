package dev.rangebox.parts;

import dev.rangebox.segment.BoxValue;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.util.BytesRef;

/** The numeric doc values of some fields, as the {@link BoxValue} of each document that has any of them. */
final class FieldsAsPoints extends BinaryDocValues {
    private final ColumnName.Half[] halves;

    /** For each axis. The second half of a place has the same instance as the first. */
    private final SortedNumericDocValues[] fields;

    private final BuildHeap heap;
    private final long[][] keys;
    private final int[] counts;
    private final long[] point;
    private final BytesRef encoded = new BytesRef(BoxValue.MAX_POINT_BYTES);
    private int doc = -1;

    FieldsAsPoints(List<ColumnName> axes, PartSource source, BuildHeap heap) throws IOException {
        this.heap = heap;
        halves = axes.stream().map(ColumnName::half).toArray(ColumnName.Half[]::new);
        fields = new SortedNumericDocValues[axes.size()];
        keys = new long[axes.size()][1];
        counts = new int[axes.size()];
        point = new long[axes.size()];
        for (int axis = 0; axis < fields.length; axis++) {
            ColumnName name = axes.get(axis);
            boolean same = axis > 0 && axes.get(axis - 1).field().equals(name.field());
            fields[axis] = same ? fields[axis - 1] : numbers(name, source);
        }
    }

    private static SortedNumericDocValues numbers(ColumnName name, PartSource source) throws IOException {
        DocValuesType type = FieldReading.typeOf(name, source);
        return switch (type) {
            case NONE -> DocValues.emptySortedNumeric();
            case NUMERIC, SORTED_NUMERIC -> DocValues.getSortedNumeric(source.reader(), name.field());
            case SORTED, SORTED_SET, BINARY ->
                throw new PartRefusedException("the doc values of [" + name + "] are " + type + ", not numbers");
        };
    }

    /** Reads the document's values, which is possible only once. */
    @Override
    public BytesRef binaryValue() throws IOException {
        int present = 0;
        boolean several = false;
        for (int axis = 0; axis < fields.length; ) {
            int end = read(axis);
            for (; axis < end; axis++) {
                point[axis] = keys[axis][0];
                present |= Math.min(1, counts[axis]) << axis;
                several |= counts[axis] > 1;
            }
        }
        if (several) {
            return BoxValue.encode(keys, counts);
        }
        BoxValue.encodePoint(point, fields.length, present, encoded);
        return encoded;
    }

    /** Reads the field whose axes start at one, and returns the axis after them. */
    @SuppressWarnings("ReferenceEquality") // The halves of a place share their doc values.
    private int read(int first) throws IOException {
        SortedNumericDocValues values = fields[first];
        int count = values.docID() == doc ? values.docValueCount() : 0;
        int end = first;
        for (; end < fields.length && fields[end] == values; end++) {
            counts[end] = count;
            if (count > keys[end].length) {
                // Once for the keys, and once for their encoding.
                heap.take(2L * Long.BYTES * (count - keys[end].length));
                keys[end] = new long[count];
            }
        }
        for (int i = 0; i < count; i++) {
            long value = values.nextValue();
            for (int axis = first; axis < end; axis++) {
                keys[axis][i] = halves[axis].keyOf(value);
            }
        }
        return end;
    }

    @Override
    public int nextDoc() throws IOException {
        int next = NO_MORE_DOCS;
        for (SortedNumericDocValues values : fields) {
            next = Math.min(next, values.docID() == doc ? values.nextDoc() : values.docID());
        }
        doc = next;
        return doc;
    }

    @Override
    public int advance(int target) throws IOException {
        return slowAdvance(target);
    }

    @Override
    public boolean advanceExact(int target) {
        throw new UnsupportedOperationException("points are read in order");
    }

    @Override
    public int docID() {
        return doc;
    }

    @Override
    public long cost() {
        return fields[0].cost();
    }
}
