package dev.rangebox.table;

import dev.rangebox.io.Damage;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.storage.RegionSource;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/** The tables of one field of one open segment. It keeps only their addresses on the heap, and threads share it. */
public final class StoredTables {
    final TableEntry entry;
    final long sizeInBytes;
    private final RegionSource[] sources;
    private final int[] docBases;

    /** Finds the tables of a field that is charged with so many bytes of the segment's files. */
    public StoredTables(IndexInput data, TableEntry entry, int maxDoc, long sizeInBytes) throws IOException {
        this.entry = entry;
        this.sizeInBytes = sizeInBytes;
        sources = new RegionSource[entry.regions().size()];
        docBases = new int[sources.length + 1];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = new RegionSource(data, entry.regions().get(i));
            int rows = sources[i].open().intField(entry.regions().get(i).header(), StoredTable.ROWS);
            Damage.check(rows > 0 && rows <= maxDoc - docBases[i], "a table has the wrong size");
            docBases[i + 1] = docBases[i] + rows;
        }
        Damage.check(maxDoc() == maxDoc, "the tables leave out some documents");
    }

    int maxDoc() {
        return docBases[sources.length];
    }

    int blockOf(int doc) {
        int found = Arrays.binarySearch(docBases, doc);
        return found >= 0 ? found : -found - 2;
    }

    StoredTable open(String field, int block) throws IOException {
        return new StoredTable(
                sources[block].open(), entry.regions().get(block).header(), docBases[block], field, block);
    }

    /** A fresh iterator over the values, for use by one thread, which leads on to the field's points if it has any. */
    public TableValues values(String field, @Nullable BoxValues points) {
        return new TableValues(field, this, points);
    }
}
