package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.internal.hppc.LongHashSet;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.LongBitSet;
import org.elasticsearch.index.fielddata.FieldData;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.jspecify.annotations.Nullable;

/**
 * The values of a field in a whole shard, in order, as {@code terms} lists them for {@code min_doc_count: 0}. They come
 * from Elasticsearch's own source of values, through the user's reader, and never from a box. So they are those that
 * Elasticsearch would show to that user. They are read only as far as they are asked for. Threads may share it.
 */
public final class ShardValues {
    private static final int POLL_MASK = (1 << 14) - 1;
    private static final int VALUE_BYTES = 48;

    private final PanelField field;
    private final List<LeafReaderContext> leaves;
    private final boolean onlyVisible;
    private final boolean descending;
    private final Predicate<Object> included;
    private final List<Object> found = new ArrayList<>();

    /** How many ordinals or numbers have been looked at. */
    private long visited;

    private @Nullable LongBitSet visibleTerms;
    private long @Nullable [] numbers;

    /**
     * Reads nothing yet.
     *
     * @param onlyVisible whether to leave out the values of deleted and hidden documents, as security demands
     * @throws Declined if the field has terms but no ordinals
     */
    public ShardValues(
            PanelField field, PanelFields fields, boolean onlyVisible, boolean descending, Predicate<Object> included) {
        if (field.hasTerms() && !field.config().hasOrdinals()) {
            throw new Declined("[" + field.column().name() + "] has no ordinals to list its terms by");
        }
        this.field = field;
        this.leaves = fields.reader().leaves();
        this.onlyVisible = onlyVisible;
        this.descending = descending;
        this.included = included;
    }

    /** The first so many included values, as the keys of {@link PanelField#distinctValues}. */
    public synchronized List<Object> first(long count, Meter meter) throws IOException {
        if (found.size() < count && !leaves.isEmpty()) {
            if (field.config().getValuesSource() instanceof ValuesSource.Bytes.WithOrdinals terms) {
                findTerms(terms, count, meter);
            } else {
                findNumbers((ValuesSource.Numeric) field.config().getValuesSource(), count, meter);
            }
        }
        return List.copyOf(found.subList(0, (int) Math.min(count, found.size())));
    }

    private void findTerms(ValuesSource.Bytes.WithOrdinals source, long count, Meter meter) throws IOException {
        SortedSetDocValues terms = source.globalOrdinalsValues(leaves.getFirst());
        long total = terms.getValueCount();
        if (onlyVisible && visibleTerms == null) {
            visibleTerms = visibleTerms(source, total, meter);
        }
        while (found.size() < count && visited < total) {
            long ordinal = next(total, meter);
            if (visibleTerms == null || visibleTerms.get(ordinal)) {
                BytesRef term = terms.lookupOrd(ordinal);
                if (included.test(term)) {
                    meter.proceed(VALUE_BYTES + term.length);
                    found.add(BytesRef.deepCopyOf(term));
                }
            }
        }
    }

    private void findNumbers(ValuesSource.Numeric source, long count, Meter meter) throws IOException {
        if (numbers == null) {
            numbers = numbers(source, meter);
        }
        while (found.size() < count && visited < numbers.length) {
            Long value = numbers[(int) next(numbers.length, meter)];
            if (included.test(value)) {
                found.add(value);
            }
        }
    }

    private long next(long total, Meter meter) {
        poll(visited, meter);
        long index = visited++;
        return descending ? total - 1 - index : index;
    }

    private static void poll(long step, Meter meter) {
        if ((step & POLL_MASK) == 0) {
            meter.proceed(0);
        }
    }

    private LongBitSet visibleTerms(ValuesSource.Bytes.WithOrdinals source, long total, Meter meter)
            throws IOException {
        meter.proceed(total / Byte.SIZE);
        LongBitSet seen = new LongBitSet(total);
        long unseen = total;
        for (LeafReaderContext leaf : leaves) {
            Bits visible = leaf.reader().getLiveDocs();
            SortedSetDocValues terms = source.globalOrdinalsValues(leaf);
            for (int doc = 0, end = leaf.reader().maxDoc(); doc < end && unseen > 0; doc++) {
                poll(doc, meter);
                if ((visible == null || visible.get(doc)) && terms.advanceExact(doc)) {
                    for (int i = terms.docValueCount(); i > 0; i--) {
                        unseen -= seen.getAndSet(terms.nextOrd()) ? 0 : 1;
                    }
                }
            }
        }
        return seen;
    }

    private long[] numbers(ValuesSource.Numeric source, Meter meter) throws IOException {
        LongHashSet seen = new LongHashSet();
        for (LeafReaderContext leaf : leaves) {
            Bits visible = onlyVisible ? leaf.reader().getLiveDocs() : null;
            var values = field.isFloating()
                    ? FieldData.toSortableLongBits(source.doubleValues(leaf))
                    : source.longValues(leaf);
            for (int doc = 0, end = leaf.reader().maxDoc(); doc < end; doc++) {
                poll(doc, meter);
                if ((visible == null || visible.get(doc)) && values.advanceExact(doc)) {
                    for (int i = values.docValueCount(); i > 0; i--) {
                        if (seen.add(values.nextValue())) {
                            meter.proceed(VALUE_BYTES);
                        }
                    }
                }
            }
        }
        long[] sorted = seen.toArray();
        Arrays.sort(sorted);
        return sorted;
    }
}
