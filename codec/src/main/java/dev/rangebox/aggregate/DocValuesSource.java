package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.HeldRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOSupplier;

/** Reads the matching documents of a segment one by one, from the doc values of ordinary fields. */
final class DocValuesSource extends BoxAggregator.Source {
    private final LeafReader segment;
    private final List<DocValuesColumn> columns = new ArrayList<>();
    private final IOSupplier<DocIdSetIterator> matches;
    private final Guard guard;

    /** Adds a document's values in one field to a row. */
    private interface Loader {
        void load(int doc, HeldRow row) throws IOException;
    }

    DocValuesSource(
            LeafReader segment,
            List<DocValuesColumn> columns,
            IOSupplier<DocIdSetIterator> matches,
            long estimate,
            List<Pass> passes,
            Guard guard) {
        this.segment = segment;
        this.matches = matches;
        this.guard = guard;
        hits = (double) estimate;
        candidates = estimate;
        for (DocValuesColumn column : columns) {
            FieldInfo info = segment.getFieldInfos().fieldInfo(column.field());
            if (info != null) {
                this.columns.add(column);
                DocValuesType type = info.getDocValuesType();
                nanos += type == DocValuesType.NONE || type == DocValuesType.BINARY ? Double.POSITIVE_INFINITY : 0;
            }
        }
        for (Pass pass : passes) {
            nanos += hits * (pass.cellCost() + OfTables.VALUE * this.columns.size());
        }
    }

    @Override
    void read(Pass pass, Filter narrowed, Bucket root) throws IOException {
        if (Double.isInfinite(nanos)) {
            throw new IllegalArgumentException("one of " + columns + " has neither numeric nor sorted doc values");
        }
        List<Loader> loaders = new ArrayList<>();
        for (DocValuesColumn column : columns) {
            DocValuesType type =
                    segment.getFieldInfos().fieldInfo(column.field()).getDocValuesType();
            loaders.add(
                    type == DocValuesType.SORTED || type == DocValuesType.SORTED_SET ? terms(column) : keys(column));
        }
        Bits live = segment.getLiveDocs();
        HeldRow row = new HeldRow();
        DocIdSetIterator docs = matches.get();
        for (int seen = 0, doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
            if (++seen % CodeColumn.ZONE == 0) {
                guard.proceed(0);
            }
            if (live == null || live.get(doc)) {
                row.clear();
                for (Loader loader : loaders) {
                    loader.load(doc, row);
                }
                pass.addWhole(root, row, 1, guard);
            }
        }
    }

    private Loader terms(DocValuesColumn column) throws IOException {
        SortedSetDocValues values = DocValues.getSortedSet(segment, column.field());
        return (doc, row) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                row.add(column.column(), BytesRef.deepCopyOf(values.lookupOrd(values.nextOrd())));
            }
        };
    }

    private Loader keys(DocValuesColumn column) throws IOException {
        SortedNumericDocValues values = DocValues.getSortedNumeric(segment, column.field());
        return (doc, row) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                long key = values.nextValue();
                if (column.pair()) {
                    int lower = (int) key;
                    row.add(column.column() + 1, lower);
                }
                row.add(column.column(), column.pair() ? key >> Integer.SIZE : key);
            }
        };
    }
}
