package dev.rangebox.table;

import dev.rangebox.storage.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/**
 * What the metadata file holds for the tables of one field.
 *
 * @param documents the documents that have a value
 * @param oddDocuments those whose value fits no column, and is kept as it came
 * @param axes the number of axes
 * @param documentsWith for each column, the documents that have a value in it
 * @param regions each {@link StoredTable}, in the order of the documents
 */
public record TableEntry(int documents, int oddDocuments, int axes, List<Integer> documentsWith, List<Region> regions) {

    /** Reads an entry, whose checksum has not been verified yet. */
    public static TableEntry read(DataInput meta) throws IOException {
        int documents = meta.readVInt();
        int oddDocuments = meta.readVInt();
        int axes = meta.readVInt();
        List<Integer> documentsWith = new ArrayList<>();
        for (int column = 0; column < Row.COLUMNS; column++) {
            documentsWith.add(meta.readVInt());
        }
        List<Region> regions = new ArrayList<>();
        for (int left = meta.readVInt(); left > 0; left--) {
            regions.add(Region.read(meta));
        }
        return new TableEntry(documents, oddDocuments, axes, List.copyOf(documentsWith), List.copyOf(regions));
    }

    /** Writes this entry. */
    public void write(DataOutput meta) throws IOException {
        meta.writeVInt(documents);
        meta.writeVInt(oddDocuments);
        meta.writeVInt(axes);
        for (int count : documentsWith) {
            meta.writeVInt(count);
        }
        meta.writeVInt(regions.size());
        for (Region region : regions) {
            region.describe(meta);
        }
    }

    /** Where the tables' bytes end in the data file. */
    public long end() {
        return regions.getLast().offset() + regions.getLast().length();
    }
}
