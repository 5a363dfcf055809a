package dev.rangebox.search;

import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.TableEntry;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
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
        BinaryDocValues values = reader.getBinaryDocValues(field);
        BoxValues points = BoxValues.of(values);
        int multiValued = points == null ? 0 : points.entry().overflowDocuments();
        if (values instanceof TableValues tables) {
            TableEntry entry = tables.entry();
            return new RangeBoxStats(
                    entry.documents(),
                    multiValued,
                    entry.documentsWith().subList(0, entry.axes()),
                    tables.sizeInBytes());
        }
        return points == null
                ? null
                : new RangeBoxStats(
                        points.entry().documents(),
                        multiValued,
                        points.entry().documentsWithAxis(),
                        points.sizeInBytes());
    }

    /** Whether a segment has the structures that {@link RangeBoxQuery} finds hits with. A box with terms has none. */
    public static boolean findsHits(LeafReader reader, String field) throws IOException {
        return BoxValues.of(reader.getBinaryDocValues(field)) != null;
    }

    /** The documents that have at least one key on an axis. */
    public int documentsWith(int axis) {
        return axis < documentsWithAxis.size() ? documentsWithAxis.get(axis) : 0;
    }
}
