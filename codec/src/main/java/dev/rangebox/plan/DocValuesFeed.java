package dev.rangebox.plan;

import dev.rangebox.parts.PartSource;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.selection.DocMask;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Pass;
import dev.rangebox.summary.Router;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.HeldRow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a query in a segment that has no tables, read from the doc values of ordinary fields.
 *
 * @param fields a field for each column that is read and is no mask
 * @param matches gives, anew each time, the documents that meet the filter, deleted or not
 * @param hits about how many those are
 */
public record DocValuesFeed(
        TableSegment.Leaf leaf, List<FieldColumn> fields, IOSupplier<DocIdSetIterator> matches, double hits)
        implements DocumentFeed {
    /** The most terms of a field that are kept once they are read. */
    private static final int KEPT_TERMS = 1 << 12;

    /**
     * A field that stands in for a column.
     *
     * @param pair whether each value holds two columns: this one in its upper 32 bits, and the next in its lower
     * @param binary opens the terms of a field with binary doc values, or null if they cannot be read
     */
    public record FieldColumn(
            String field,
            int column,
            boolean pair,
            @Nullable IOSupplier<PartSource.DocumentTerms> binary) {
        long columns() {
            return (pair ? 3L : 1L) << column;
        }
    }

    /** Adds a document's values in one column to a row. */
    private interface Loader {
        void load(int doc, HeldRow row) throws IOException;
    }

    @Override
    public double candidates() {
        return hits;
    }

    @Override
    public Object owner() {
        return leaf.reader();
    }

    private @Nullable DocValuesType typeOf(FieldColumn column) {
        FieldInfo info = leaf.reader().getFieldInfos().fieldInfo(column.field);
        return info == null ? null : info.getDocValuesType();
    }

    private static boolean isSorted(DocValuesType type) {
        return type == DocValuesType.SORTED || type == DocValuesType.SORTED_SET;
    }

    private static boolean isReadable(FieldColumn column, DocValuesType type) {
        return type != DocValuesType.NONE && (type != DocValuesType.BINARY || column.binary != null);
    }

    @Override
    public double nanos(Pass pass) {
        double nanos = OfTables.TABLE + hits * (pass.documentNanos() + OfPlans.CANDIDATE);
        for (FieldColumn column : fields) {
            DocValuesType type = (column.columns() & pass.columns()) == 0 ? null : typeOf(column);
            if (type != null) {
                nanos += isReadable(column, type) ? hits * OfTables.VALUE : Double.POSITIVE_INFINITY;
                nanos += isSorted(type) ? termsRead(column) * OfTables.STORED_TERM : 0;
            }
        }
        return nanos;
    }

    private double termsRead(FieldColumn column) {
        try {
            long terms = DocValues.getSortedSet(leaf.reader(), column.field).getValueCount();
            return terms <= KEPT_TERMS ? Math.min(hits, (double) terms) : hits;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public long read(Pass pass, Criterion narrowing, Router router, Meter meter) throws IOException {
        List<Loader> loaders = loaders(pass.columns(), meter);
        Leaders.Origin origin = new Leaders.Origin(leaf.number(), null);
        Bits live = leaf.reader().getLiveDocs();
        HeldRow row = new HeldRow();
        DocIdSetIterator docs = matches.get();
        long added = 0;
        for (int seen = 0, doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
            if (++seen % CodeColumn.ZONE == 0) {
                meter.proceed(0);
            }
            if (live == null || live.get(doc)) {
                row.clear();
                for (Loader loader : loaders) {
                    loader.load(doc, row);
                }
                router.addDocument(row, 1, origin, doc);
                added++;
            }
        }
        return added;
    }

    private List<Loader> loaders(long columns, Meter meter) throws IOException {
        List<Loader> loaders = new ArrayList<>();
        for (FieldColumn column : fields) {
            DocValuesType type = (column.columns() & columns) == 0 ? null : typeOf(column);
            if (type == null) {
                continue;
            } else if (!isReadable(column, type)) {
                throw new IllegalArgumentException("[" + column.field + "] has neither numeric nor sorted doc values");
            }
            loaders.add(
                    type == DocValuesType.BINARY
                            ? binary(column)
                            : isSorted(type) ? terms(column, meter) : keys(column));
        }
        for (long rest = columns; rest != 0; rest &= rest - 1) {
            int column = Long.numberOfTrailingZeros(rest);
            DocMask mask = leaf.masks().apply(column);
            if (mask != null && mask.cost() > 0) {
                FixedBitSet marked = mask.docs();
                loaders.add((doc, row) -> {
                    if (marked.get(doc)) {
                        row.add(column, 1);
                    }
                });
            }
        }
        return loaders;
    }

    private static Loader binary(FieldColumn column) throws IOException {
        PartSource.DocumentTerms terms = Objects.requireNonNull(column.binary).get();
        return (doc, row) -> {
            terms.forEach(doc, term -> row.add(column.column, BytesRef.deepCopyOf(term)));
            row.sortTerms();
        };
    }

    private Loader terms(FieldColumn column, Meter meter) throws IOException {
        SortedSetDocValues values = DocValues.getSortedSet(leaf.reader(), column.field);
        BytesRef[] kept = new BytesRef[values.getValueCount() <= KEPT_TERMS ? (int) values.getValueCount() : 0];
        return (doc, row) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                long ord = values.nextOrd();
                BytesRef term = ord < kept.length ? kept[(int) ord] : null;
                if (term == null) {
                    term = BytesRef.deepCopyOf(values.lookupOrd(ord));
                    if (ord < kept.length) {
                        meter.proceed(term.length);
                        kept[(int) ord] = term;
                    }
                }
                row.add(column.column, term);
            }
        };
    }

    private Loader keys(FieldColumn column) throws IOException {
        SortedNumericDocValues values = DocValues.getSortedNumeric(leaf.reader(), column.field);
        return (doc, row) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                long key = values.nextValue();
                if (column.pair) {
                    int lower = (int) key;
                    row.add(column.column + 1, lower);
                }
                row.add(column.column, column.pair ? key >> Integer.SIZE : key);
            }
        };
    }
}
