package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.Operation;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.index.fielddata.IndexNumericFieldData;
import org.elasticsearch.index.fielddata.LeafNumericFieldData;
import org.elasticsearch.index.fielddata.SortedNumericDoubleValues;
import org.elasticsearch.index.fielddata.plain.SortedNumericIndexFieldData.NanoSecondFieldData;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.support.FieldContext;

/** Reads one numeric or date field as keys, through the field data that other aggregations use and security filters. */
record FieldReader(String name, KeyKind kind, IndexNumericFieldData data) {
    static FieldReader of(FieldContext field, String name, Operation operation) {
        if (!(field.indexFieldData() instanceof IndexNumericFieldData data)) {
            throw new IllegalArgumentException("[" + operation.type() + "] needs numeric or date fields, but field ["
                    + name + "] is of type [" + field.getTypeName() + "]");
        }
        KeyKind kind = switch (data.getNumericType()) {
            case BOOLEAN, BYTE, SHORT, INT -> KeyKind.INTEGER;
            case LONG ->
                DocValueFormat.UNSIGNED_LONG_SHIFTED.equals(field.fieldType().docValueFormat(null, null))
                        ? KeyKind.UNSIGNED
                        : KeyKind.INTEGER;
            case DATE -> KeyKind.DATE;
            case DATE_NANOSECONDS -> KeyKind.DATE_NANOS;
            case HALF_FLOAT, FLOAT -> KeyKind.FLOAT;
            case DOUBLE -> KeyKind.DOUBLE;
        };
        return new FieldReader(name, kind, data);
    }

    /** The keys of one segment's documents, which are read in order. */
    interface SegmentKeys {
        /** Moves to a document, and returns how many values it has. */
        int countAt(int doc) throws IOException;

        long next() throws IOException;
    }

    SegmentKeys keys(LeafReaderContext segment) {
        LeafNumericFieldData leaf = data.load(segment);
        if (kind.isFloating()) {
            return keysOf(leaf.getDoubleValues());
        }
        // The type of these values differs between releases.
        var longs =
                kind == KeyKind.DATE_NANOS ? ((NanoSecondFieldData) leaf).getLongValuesAsNanos() : leaf.getLongValues();
        return new SegmentKeys() {
            @Override
            public int countAt(int doc) throws IOException {
                return longs.advanceExact(doc) ? longs.docValueCount() : 0;
            }

            @Override
            public long next() throws IOException {
                return longs.nextValue();
            }
        };
    }

    private static SegmentKeys keysOf(SortedNumericDoubleValues doubles) {
        return new SegmentKeys() {
            @Override
            public int countAt(int doc) throws IOException {
                return doubles.advanceExact(doc) ? doubles.docValueCount() : 0;
            }

            @Override
            public long next() throws IOException {
                // Adding zero turns -0.0 into 0.0.
                return NumericUtils.doubleToSortableLong(doubles.nextValue() + 0.0);
            }
        };
    }

    /** Only a runtime field can hold an infinity or NaN. */
    boolean isFinite(long key) {
        return !kind.isFloating() || Double.isFinite(NumericUtils.sortableLongToDouble(key));
    }
}
