package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.search.RangeBoxField;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;

/** The points of a segment's documents, worked out from the doc values of the box's dimensions. */
public final class DerivedPoints extends BinaryDocValues {

    private final BoxLayout box;
    private final SortedNumericDocValues[] dimensions;
    private final Bits skipped;
    private final int maxDoc;
    private int doc = -1;
    private BytesRef point = new BytesRef();

    /** Every dimension of {@code box} must have doc values. */
    public DerivedPoints(BoxLayout box, LeafReader segment) throws IOException {
        this.box = box;
        this.maxDoc = segment.maxDoc();
        this.skipped = box.dimensions().stream().anyMatch(Dimension::partOfId)
                ? RootDocuments.others(segment)
                : new Bits.MatchNoBits(maxDoc);
        this.dimensions = new SortedNumericDocValues[box.dimensions().size()];
        for (int d = 0; d < dimensions.length; d++) {
            dimensions[d] =
                    DocValues.getSortedNumeric(segment, box.dimensions().get(d).name());
        }
    }

    @Override
    public int advance(int target) throws IOException {
        doc = firstWithValue(target);
        while (doc != NO_MORE_DOCS && skipped.get(doc)) {
            doc = firstWithValue(doc + 1);
        }
        if (doc != NO_MORE_DOCS) {
            point = readPoint();
        }
        return doc;
    }

    private int firstWithValue(int target) throws IOException {
        int first = NO_MORE_DOCS;
        for (SortedNumericDocValues values : dimensions) {
            first = Math.min(first, values.docID() < target ? values.advance(target) : values.docID());
        }
        return first;
    }

    private BytesRef readPoint() throws IOException {
        RangeBoxField.Builder keys = box.newPoint();
        for (int d = 0; d < dimensions.length; d++) {
            for (int left = dimensions[d].docID() == doc ? dimensions[d].docValueCount() : 0; left > 0; left--) {
                box.dimensions().get(d).addDocValue(dimensions[d].nextValue(), keys);
            }
        }
        return keys.build().binaryValue();
    }

    @Override
    public int nextDoc() throws IOException {
        return advance(doc + 1);
    }

    @Override
    public boolean advanceExact(int target) {
        throw new UnsupportedOperationException("a merge reads its values in order");
    }

    @Override
    public BytesRef binaryValue() {
        return point;
    }

    @Override
    public int docID() {
        return doc;
    }

    @Override
    public long cost() {
        return maxDoc;
    }
}
