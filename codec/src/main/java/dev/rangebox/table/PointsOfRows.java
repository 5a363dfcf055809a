package dev.rangebox.table;

import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.FilterBinaryDocValues;
import org.apache.lucene.util.BytesRef;

/** Shows the range structures only the keys on the axes of values that also have metrics. */
public final class PointsOfRows extends FilterBinaryDocValues {
    private final RowValue row = new RowValue();

    public PointsOfRows(BinaryDocValues rows) {
        super(rows);
    }

    @Override
    public BytesRef binaryValue() throws IOException {
        BytesRef value = in.binaryValue();
        return RowValue.hasHead(value) && row.parse(value) ? row.point() : value;
    }
}
