package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.Operation;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.index.fielddata.IndexNumericFieldData;
import org.elasticsearch.index.fielddata.LeafNumericFieldData;
import org.elasticsearch.index.fielddata.SortedNumericDoubleValues;
import org.elasticsearch.index.fielddata.SortedNumericLongValues;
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

    SortedNumericLongValues keys(LeafReaderContext segment) {
        LeafNumericFieldData leaf = data.load(segment);
        if (kind == KeyKind.DATE_NANOS) {
            return ((NanoSecondFieldData) leaf).getLongValuesAsNanos();
        }
        if (!kind.isFloating()) {
            return leaf.getLongValues();
        }
        SortedNumericDoubleValues doubles = leaf.getDoubleValues();
        return new SortedNumericLongValues.SortedNumericDoubleWrapper(doubles) {
            @Override
            public long nextValue() throws IOException {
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
