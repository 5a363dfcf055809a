package dev.rangebox.search;

import dev.rangebox.segment.BoxValues;
import dev.rangebox.segment.FieldEntry;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/**
 * What one segment holds for a box field. Deleted documents are included.
 *
 * @param documents the documents that have the field
 * @param multiValued those with several keys on some axis, which every search checks one by one
 * @param documentsWithAxis for each axis, the documents that have at least one key on it
 * @param sizeInBytes the bytes that the field takes in the segment's files
 */
public record RangeBoxStats(int documents, int multiValued, List<Integer> documentsWithAxis, long sizeInBytes) {
    /** Reads the statistics from memory. Returns null if the segment has no structure for the field. */
    public static @Nullable RangeBoxStats of(LeafReader reader, String field) throws IOException {
        if (!(reader.getBinaryDocValues(field) instanceof BoxValues values)) {
            return null;
        }
        FieldEntry entry = values.entry();
        return new RangeBoxStats(
                entry.documents(), entry.overflowDocuments(), entry.documentsWithAxis(), values.sizeInBytes());
    }

    /** The documents that have at least one key on an axis. */
    public int documentsWith(int axis) {
        return axis < documentsWithAxis.size() ? documentsWithAxis.get(axis) : 0;
    }
}
