package dev.rangebox.fields;

import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesSkipIndexType;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.Terms;
import org.apache.lucene.search.DocIdSetIterator;

/** Reads an ordinary field as a box sees it. */
public final class FieldKeys {

    private FieldKeys() {}

    /** The key that one coordinate of a Lucene point stands for: big-endian, with the sign bit flipped. */
    public static long decode(byte[] bytes, int offset, int length) {
        long key = (byte) (bytes[offset] ^ 0x80);
        for (int i = 1; i < length; i++) {
            key = key << 8 | (bytes[offset + i] & 0xFF);
        }
        return key;
    }

    /** How many documents of a segment, deleted or not, have the field. Plain doc values give only an upper bound. */
    public static long mostDocuments(LeafReader segment, String name) throws IOException {
        FieldInfo info = segment.getFieldInfos().fieldInfo(name);
        if (info == null) {
            return 0;
        }
        if (info.getPointDimensionCount() > 0) {
            PointValues points = segment.getPointValues(name);
            return points == null ? 0 : points.getDocCount();
        }
        if (info.getIndexOptions() != IndexOptions.NONE) {
            Terms terms = segment.terms(name);
            return terms == null ? 0 : terms.getDocCount();
        }
        if (info.docValuesSkipIndexType() != DocValuesSkipIndexType.NONE) {
            DocValuesSkipper skipper = segment.getDocValuesSkipper(name);
            return skipper == null ? segment.maxDoc() : skipper.docCount();
        }
        DocIdSetIterator values = switch (info.getDocValuesType()) {
            case SORTED, SORTED_SET -> DocValues.getSortedSet(segment, name);
            case NUMERIC, SORTED_NUMERIC -> DocValues.getSortedNumeric(segment, name);
            case BINARY, NONE -> null;
        };
        return values == null ? segment.maxDoc() : values.cost();
    }
}
