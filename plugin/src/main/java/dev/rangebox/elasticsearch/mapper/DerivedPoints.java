package dev.rangebox.elasticsearch.mapper;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The values of a box in a segment's documents, worked out from the doc values of its fields. */
public final class DerivedPoints extends BinaryDocValues {
    private final BoxLayout box;
    private final List<Dimension> columns;
    private final DocIdSetIterator[] fields;
    private final Bits skipped;
    private final int maxDoc;
    private int doc = -1;

    /** Read only when asked for, since a merge holds a place in each of its segments at once. */
    private @Nullable BytesRef point;

    /** Every dimension and metric of {@code box} must have doc values. */
    public DerivedPoints(BoxLayout box, LeafReader segment) throws IOException {
        this.box = box;
        this.maxDoc = segment.maxDoc();
        this.columns = box.columns().stream()
                .filter(column -> column.kind() != Dimension.Kind.ABSENT)
                .toList();
        this.skipped = columns.stream().anyMatch(Dimension::partOfId)
                ? RootDocuments.others(segment)
                : new Bits.MatchNoBits(maxDoc);
        this.fields = new DocIdSetIterator[columns.size()];
        for (int c = 0; c < fields.length; c++) {
            Dimension column = columns.get(c);
            fields[c] = column.kind() == Dimension.Kind.TERMS
                    ? DocValues.getSortedSet(segment, column.name())
                    : DocValues.getSortedNumeric(segment, column.name());
        }
    }

    @Override
    public int advance(int target) throws IOException {
        doc = firstWithValue(target);
        while (doc != NO_MORE_DOCS && skipped.get(doc)) {
            doc = firstWithValue(doc + 1);
        }
        point = null;
        return doc;
    }

    private int firstWithValue(int target) throws IOException {
        int first = NO_MORE_DOCS;
        for (DocIdSetIterator values : fields) {
            first = Math.min(first, values.docID() < target ? values.advance(target) : values.docID());
        }
        return first;
    }

    private BytesRef readPoint() throws IOException {
        BoxValueBuilder value = new BoxValueBuilder(box);
        for (int c = 0; c < fields.length; c++) {
            if (fields[c].docID() != doc) {
                continue;
            }
            if (fields[c] instanceof SortedSetDocValues terms) {
                for (int left = terms.docValueCount(); left > 0; left--) {
                    value.add(columns.get(c).axis(), BytesRef.deepCopyOf(terms.lookupOrd(terms.nextOrd())));
                }
            } else if (fields[c] instanceof SortedNumericDocValues keys) {
                for (int left = keys.docValueCount(); left > 0; left--) {
                    columns.get(c).addDocValue(keys.nextValue(), value);
                }
            }
        }
        return value.build().binaryValue();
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
    public BytesRef binaryValue() throws IOException {
        if (point == null) {
            point = readPoint();
        }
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
