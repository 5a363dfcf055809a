package dev.rangebox.format;

import static dev.rangebox.format.RangeBoxDocValuesFormat.DATA_CODEC;
import static dev.rangebox.format.RangeBoxDocValuesFormat.DATA_EXTENSION;
import static dev.rangebox.format.RangeBoxDocValuesFormat.END_OF_FIELDS;
import static dev.rangebox.format.RangeBoxDocValuesFormat.META_CODEC;
import static dev.rangebox.format.RangeBoxDocValuesFormat.META_EXTENSION;
import static dev.rangebox.format.RangeBoxDocValuesFormat.VERSION_CURRENT;

import dev.rangebox.compat.LuceneRelease;
import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.FieldEntry;
import dev.rangebox.segment.FieldWriter;
import dev.rangebox.segment.Shapes;
import dev.rangebox.storage.Spool;
import dev.rangebox.table.RowValue;
import dev.rangebox.table.TableEntry;
import dev.rangebox.table.TableWriter;
import java.io.IOException;
import java.util.function.IntFunction;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.DocValuesConsumer;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.lucene90.Lucene90DocValuesFormat;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Writes the files of {@link RangeBoxDocValuesFormat}, at flush and at merge. */
final class RangeBoxConsumer extends DocValuesConsumer {
    private final SegmentWriteState state;
    private final IntFunction<Shapes> shapes;
    private final boolean spareTables;
    private final IndexOutput data;
    private final IndexOutput meta;
    private @Nullable DocValuesConsumer standard;
    private @Nullable MergeState merge;
    private boolean closed;

    RangeBoxConsumer(SegmentWriteState state, IntFunction<Shapes> shapes, boolean spareTables) throws IOException {
        this.state = state;
        this.shapes = shapes;
        this.spareTables = spareTables;
        data = new Spool(create(state, DATA_EXTENSION, DATA_CODEC), state);
        try {
            meta = create(state, META_EXTENSION, META_CODEC);
        } catch (Throwable t) {
            IOUtils.closeWhileHandlingException(data);
            throw t;
        }
    }

    private static IndexOutput create(SegmentWriteState state, String extension, String codec) throws IOException {
        String name = IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, extension);
        IndexOutput out = state.directory.createOutput(name, state.context);
        try {
            CodecUtil.writeIndexHeader(out, codec, VERSION_CURRENT, state.segmentInfo.getId(), state.segmentSuffix);
        } catch (Throwable t) {
            IOUtils.closeWhileHandlingException(out);
            throw t;
        }
        return out;
    }

    @Override
    public void merge(MergeState mergeState) throws IOException {
        merge = mergeState;
        super.merge(mergeState);
    }

    @Override
    public void mergeBinaryField(FieldInfo field, MergeState mergeState) throws IOException {
        merge = mergeState;
        super.mergeBinaryField(field, mergeState);
    }

    @Override
    public void addBinaryField(FieldInfo field, DocValuesProducer values) throws IOException {
        int maxDoc = state.segmentInfo.maxDoc();
        int maxRows = Math.max(BoxSearch.ZONE, shapes.apply(BoxValue.MIN_AXES).maxBlockSlots());
        TableWriter tableWriter = new TableWriter(data, merge != null, this::checkAborted, maxRows);
        TableEntry tables = tableWriter.write(values.getBinary(field), maxDoc, spareTables);
        // With no table, the points must give each value back whole.
        IOSupplier<BinaryDocValues> source =
                () -> tables == null ? values.getBinary(field) : RowValue.pointsOf(values.getBinary(field));
        FieldEntry points = tables != null && !tableWriter.wantsPoints()
                ? null
                : new FieldWriter(data, merge != null, this::checkAborted).write(source, maxDoc, shapes);
        meta.writeInt(field.number);
        new FieldParts(tables, points).write(meta);
    }

    private void checkAborted() throws IOException {
        if (merge != null) {
            LuceneRelease.checkAborted(merge);
        }
    }

    @Override
    public void addNumericField(FieldInfo field, DocValuesProducer values) throws IOException {
        standard().addNumericField(field, values);
    }

    @Override
    public void addSortedField(FieldInfo field, DocValuesProducer values) throws IOException {
        standard().addSortedField(field, values);
    }

    @Override
    public void addSortedNumericField(FieldInfo field, DocValuesProducer values) throws IOException {
        standard().addSortedNumericField(field, values);
    }

    @Override
    public void addSortedSetField(FieldInfo field, DocValuesProducer values) throws IOException {
        standard().addSortedSetField(field, values);
    }

    private DocValuesConsumer standard() throws IOException {
        if (standard == null) {
            String suffix = RangeBoxDocValuesFormat.standardSuffix(state.segmentSuffix);
            standard = new Lucene90DocValuesFormat().fieldsConsumer(new SegmentWriteState(state, suffix));
        }
        return standard;
    }

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try {
            CodecUtil.writeFooter(data);
            meta.writeInt(END_OF_FIELDS);
            meta.writeByte((byte) (standard == null ? 0 : 1));
            meta.writeLong(data.getFilePointer());
            CodecUtil.writeFooter(meta);
        } catch (Throwable t) {
            IOUtils.closeWhileHandlingException(data, meta, standard);
            throw t;
        }
        IOUtils.close(data, meta, standard);
    }
}
