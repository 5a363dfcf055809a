package dev.rangebox.plan;

import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.LeafReader;

/**
 * How many documents, deleted or not, the structure of a box field holds in one segment.
 *
 * @param byColumn those with a value in each column
 */
public record FieldTally(int documents, List<Integer> byColumn) {
    public static FieldTally of(LeafReader reader, String field) throws IOException {
        BinaryDocValues values = reader.getBinaryDocValues(field);
        if (values instanceof TableValues stored) {
            return new FieldTally(stored.entry().documents(), stored.entry().documentsWith());
        } else if (values instanceof BoxValues stored) {
            return new FieldTally(stored.entry().documents(), stored.entry().documentsWithAxis());
        }
        return new FieldTally(0, List.of());
    }

    public int documentsWith(int column) {
        return column < byColumn.size() ? byColumn.get(column) : 0;
    }
}
