package dev.rangebox.format;

import static dev.rangebox.format.RangeBoxDocValuesFormat.DATA_CODEC;
import static dev.rangebox.format.RangeBoxDocValuesFormat.DATA_EXTENSION;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.lucene90.Lucene90DocValuesFormat;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.store.FileTypeHint;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads the files of {@link RangeBoxDocValuesFormat} in place. */
final class RangeBoxProducer extends DocValuesProducer {
    /** A field, and the first and last of its bytes in the data file. */
    private record Extent(Function<String, BinaryDocValues> values, long first, long last) {}

    private final Map<Integer, Extent> fields;
    private final IndexInput data;
    private final @Nullable DocValuesProducer standard;
    private final boolean showsExtents;

    RangeBoxProducer(SegmentReadState state) throws IOException {
        fields = new HashMap<>();
        showsExtents = false;
        Metadata meta = new Metadata(state);
        String name = IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, DATA_EXTENSION);
        data = state.directory.openInput(name, state.context.withHints(FileTypeHint.DATA));
        try {
            CodecUtil.retrieveChecksum(data, meta.dataLength);
            openFields(state, meta);
            String suffix = RangeBoxDocValuesFormat.standardSuffix(state.segmentSuffix);
            standard = meta.hasStandardFiles
                    ? new Lucene90DocValuesFormat().fieldsProducer(new SegmentReadState(state, suffix))
                    : null;
        } catch (Throwable t) {
            IOUtils.closeWhileHandlingException(data);
            throw t;
        }
    }

    private RangeBoxProducer(RangeBoxProducer open) {
        fields = open.fields;
        data = open.data;
        standard = open.standard;
        showsExtents = true;
    }

    /**
     * Elasticsearch measures a field on disk by the span of what this instance reads of it. Values come from only a part
     * of the structures, so it also reads both ends.
     */
    @Override
    public DocValuesProducer getMergeInstance() {
        return new RangeBoxProducer(this);
    }

    /** Each field is charged with the data up to its end, and the first also with all that is no field's own. */
    private void openFields(SegmentReadState state, Metadata meta) throws IOException {
        long lastEnd =
                meta.fields.values().stream().mapToLong(FieldParts::end).max().orElse(0);
        long start = lastEnd - meta.dataLength - meta.length;
        try {
            data.seek(0);
            CodecUtil.checkIndexHeader(
                    data, DATA_CODEC, meta.version, meta.version, state.segmentInfo.getId(), state.segmentSuffix);
            for (Map.Entry<Integer, FieldParts> field : meta.fields.entrySet()) {
                FieldParts parts = field.getValue();
                Function<String, BinaryDocValues> values =
                        parts.open(data, start, state.segmentInfo.maxDoc(), meta.version);
                fields.put(field.getKey(), new Extent(values, Math.max(0, start), parts.end() - 1));
                start = parts.end();
            }
        } catch (IOException | RuntimeException failure) {
            // Damaged headers fail in many ways. The checksum tells whether damage is the cause.
            try {
                CodecUtil.checksumEntireFile(data);
            } catch (CorruptIndexException corrupt) {
                corrupt.addSuppressed(failure);
                throw corrupt;
            }
            throw failure;
        }
    }

    @Override
    public BinaryDocValues getBinary(FieldInfo field) throws IOException {
        Extent stored = fields.get(field.number);
        if (stored == null) {
            throw noValues(field);
        }
        if (showsExtents) {
            IndexInput ends = data.clone();
            ends.seek(stored.first);
            ends.readByte();
            ends.seek(stored.last);
            ends.readByte();
        }
        return stored.values.apply(field.name);
    }

    @Override
    public NumericDocValues getNumeric(FieldInfo field) throws IOException {
        return standard(field).getNumeric(field);
    }

    @Override
    public SortedDocValues getSorted(FieldInfo field) throws IOException {
        return standard(field).getSorted(field);
    }

    @Override
    public SortedNumericDocValues getSortedNumeric(FieldInfo field) throws IOException {
        return standard(field).getSortedNumeric(field);
    }

    @Override
    public SortedSetDocValues getSortedSet(FieldInfo field) throws IOException {
        return standard(field).getSortedSet(field);
    }

    @Override
    public DocValuesSkipper getSkipper(FieldInfo field) throws IOException {
        return standard(field).getSkipper(field);
    }

    private DocValuesProducer standard(FieldInfo field) throws CorruptIndexException {
        if (standard == null) {
            throw noValues(field);
        }
        return standard;
    }

    private CorruptIndexException noValues(FieldInfo field) {
        return new CorruptIndexException("no doc values were written for field [" + field.name + "]", data);
    }

    @Override
    public void checkIntegrity() throws IOException {
        CodecUtil.checksumEntireFile(data);
        if (standard != null) {
            standard.checkIntegrity();
        }
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(data, standard);
    }
}
