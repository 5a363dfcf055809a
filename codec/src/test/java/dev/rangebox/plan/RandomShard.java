package dev.rangebox.plan;

import dev.rangebox.parts.ColumnName;
import dev.rangebox.parts.Part;
import dev.rangebox.parts.PartTables;
import dev.rangebox.parts.PartedSegment;
import dev.rangebox.selection.DocMask;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeTable;
import dev.rangebox.testing.FieldValues;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOUtils;

/** Segments with the parts of an automatic box, in which column i is the field "fi" and the last column is a mask. */
final class RandomShard implements Closeable {
    static final int MASK = CodeTable.MAX_COLUMNS - 1;

    /** A live document, with its values in each column. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Doc(int segment, int number, long[][] values, boolean masked) {}

    final List<FieldValues> fields;
    final List<Doc> live = new ArrayList<>();
    final List<PartedSegment> segments = new ArrayList<>();
    final List<ColumnName> names = new ArrayList<>();
    final Part.Order order = new Part.Order("f0");
    int masksMarked;

    private final List<FixedBitSet> masks = new ArrayList<>();

    /** Deals the documents of some fields into segments that end at some documents, and deletes a share of them. */
    RandomShard(Random random, List<FieldValues> fields, int[] ends, double deleted, int blockDocs) throws IOException {
        this.fields = fields;
        IntStream.range(0, fields.size()).forEach(column -> names.add(ColumnName.of("f" + column)));
        double masked = random.nextDouble();
        for (int number = 0; number < ends.length; number++) {
            int from = number == 0 ? 0 : ends[number - 1];
            Map<String, FieldValues> own = new HashMap<>();
            for (int column = 0; column < fields.size(); column++) {
                FieldValues all = fields.get(column);
                own.put(
                        "f" + column,
                        new FieldValues(Arrays.copyOfRange(all.byDoc(), from, ends[number]), all.terms(), all.kind()));
            }
            PartedSegment segment = new PartedSegment(new ByteBuffersDirectory(), own);
            segments.add(segment);
            segment.blockDocs = blockDocs;
            segment.build(order);
            for (ColumnName name : names) {
                segment.build(order.partOf(name));
            }
            if (deleted > 0) {
                segment.delete(doc -> random.nextDouble() < deleted);
            }
            FixedBitSet mask = new FixedBitSet(ends[number] - from);
            masks.add(mask);
            Bits isLive = segment.reader().getLiveDocs();
            for (int doc = 0; doc < mask.length(); doc++) {
                int at = from + doc;
                if (random.nextDouble() < masked) {
                    mask.set(doc);
                }
                if (isLive == null || isLive.get(doc)) {
                    long[][] values =
                            fields.stream().map(field -> field.byDoc()[at]).toArray(long[][]::new);
                    live.add(new Doc(number, doc, values, mask.get(doc)));
                }
            }
        }
    }

    private TableSegment.Leaf leaf(int number, Meter meter) {
        DocMask mask = new DocMask() {
            @Override
            public long cost() {
                return masks.get(number).cardinality();
            }

            @Override
            public FixedBitSet docs() {
                masksMarked++;
                return masks.get(number);
            }
        };
        return new TableSegment.Leaf(
                segments.get(number).reader(), number, column -> column == MASK ? mask : null, meter);
    }

    /** A segment's tables, each as seen through a wrapper. */
    TableSegment tables(int number, UnaryOperator<CodeTable> wrapper, Meter meter) throws IOException {
        PartedSegment segment = segments.get(number);
        List<CodeTable> blocks = PartTables.assemble(segment.reader(), segment.built, order, names);
        return TableSegment.ofTables(
                leaf(number, meter), blocks.stream().map(wrapper).toList());
    }

    /** Some of a segment's documents, from their doc values. */
    Feed docValues(int number, List<Doc> hits) {
        FixedBitSet matches = new FixedBitSet(masks.get(number).length());
        hits.stream().filter(doc -> doc.segment == number).forEach(doc -> matches.set(doc.number));
        List<DocValuesFeed.FieldColumn> columns = IntStream.range(0, names.size())
                .mapToObj(column -> new DocValuesFeed.FieldColumn("f" + column, column, false, null))
                .toList();
        return new DocValuesFeed(
                leaf(number, Meter.NONE), columns, () -> new BitSetIterator(matches, 0), matches.cardinality());
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(segments);
    }
}
