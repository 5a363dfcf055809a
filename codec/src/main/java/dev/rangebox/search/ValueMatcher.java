package dev.rangebox.search;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.RowValue;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Checks encoded values against a box, one by one: for segments with no structure, and documents with several keys. */
final class ValueMatcher {
    private final String field;
    private final Box box;

    /** Most searches check no value, so this is made for the first. */
    private @Nullable Parsed last;

    private record Parsed(BoxValue value, RowValue row) {}

    ValueMatcher(String field, Box box) {
        this.field = field;
        this.box = box;
    }

    boolean matches(BytesRef encoded) {
        if (last == null) {
            last = new Parsed(new BoxValue(), new RowValue());
        }
        BoxValue value = last.value();
        RowValue row = last.row();
        if (!value.parse(RowValue.hasHead(encoded) && row.parse(encoded) ? row.point() : encoded)) {
            throw new IllegalArgumentException("field [" + field + "] holds a value that is no RangeBoxField");
        }
        checkAxes(value.axes());
        return box.contains(value);
    }

    /** Whether the structure of a segment can answer the box. */
    static boolean canSearch(Box box, BoxValues values) {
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
        BoxValue value = Objects.requireNonNull(last).value();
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
