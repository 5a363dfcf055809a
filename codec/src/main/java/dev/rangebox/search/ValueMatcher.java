package dev.rangebox.search;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.RowValue;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.util.BytesRef;

/** Checks encoded values against a box, one by one: for segments with no structure, and documents with several keys. */
final class ValueMatcher {
    private final String field;
    private final Box box;
    private final BoxValue value = new BoxValue();
    private final RowValue row = new RowValue();

    ValueMatcher(String field, Box box) {
        this.field = field;
        this.box = box;
    }

    boolean matches(BytesRef encoded) {
        if (!value.parse(RowValue.hasHead(encoded) && row.parse(encoded) ? row.point() : encoded)) {
            throw new IllegalArgumentException("field [" + field + "] holds a value that is no RangeBoxField");
        }
        checkAxes(value.axes());
        return box.contains(value);
    }

    /** Whether the structure of a segment can answer the box. */
    boolean canSearch(BoxValues values) {
        return box.hasParts() && values.entry().axes() == box.axes();
    }

    private void checkAxes(int indexed) {
        if (indexed != box.axes()) {
            throw new IllegalArgumentException(
                    "field [" + field + "] was indexed with " + indexed + " axes, but the box has " + box.axes());
        }
    }

    /** The least or greatest key on an axis of the value that last matched. */
    long extremeKey(int axis, boolean greatest) {
        long best = value.key(axis, 0);
        for (int i = 1; i < value.count(axis); i++) {
            best = greatest ? Math.max(best, value.key(axis, i)) : Math.min(best, value.key(axis, i));
        }
        return best;
    }

    TwoPhaseIterator scan(BinaryDocValues values) {
        return new TwoPhaseIterator(values) {
            @Override
            public boolean matches() throws IOException {
                return ValueMatcher.this.matches(values.binaryValue());
            }

            @Override
            public float matchCost() {
                return 10f * box.axes();
            }
        };
    }
}
