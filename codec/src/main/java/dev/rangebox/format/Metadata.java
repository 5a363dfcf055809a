package dev.rangebox.format;

import static dev.rangebox.format.RangeBoxDocValuesFormat.END_OF_FIELDS;
import static dev.rangebox.format.RangeBoxDocValuesFormat.META_CODEC;
import static dev.rangebox.format.RangeBoxDocValuesFormat.META_EXTENSION;
import static dev.rangebox.format.RangeBoxDocValuesFormat.VERSION_CURRENT;
import static dev.rangebox.format.RangeBoxDocValuesFormat.VERSION_START;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.store.ChecksumIndexInput;

/** The content of a metadata file, read whole and verified against its checksum. */
final class Metadata {
    /** The fields by number, in the order of the data file. */
    final Map<Integer, FieldParts> fields = new LinkedHashMap<>();

    int version;
    boolean hasStandardFiles;
    long dataLength;
    long length;

    Metadata(SegmentReadState state) throws IOException {
        String name = IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, META_EXTENSION);
        try (ChecksumIndexInput in = state.directory.openChecksumInput(name)) {
            Throwable failure = null;
            try {
                read(in, state);
            } catch (Throwable t) {
                failure = t;
            }
            CodecUtil.checkFooter(in, failure);
        }
    }

    private void read(ChecksumIndexInput in, SegmentReadState state) throws IOException {
        length = in.length();
        version = CodecUtil.checkIndexHeader(
                in, META_CODEC, VERSION_START, Integer.MAX_VALUE, state.segmentInfo.getId(), state.segmentSuffix);
        if (version > VERSION_CURRENT) {
            throw new IndexFormatTooNewException(
                    in + " was written by a newer range-box; upgrade range-box to read it",
                    version,
                    VERSION_START,
                    VERSION_CURRENT);
        }
        for (int number = in.readInt(); number != END_OF_FIELDS; number = in.readInt()) {
            fields.put(number, FieldParts.read(in, version));
        }
        hasStandardFiles = in.readByte() != 0;
        dataLength = in.readLong();
    }
}
