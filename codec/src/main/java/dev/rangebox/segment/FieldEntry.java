package dev.rangebox.segment;

import dev.rangebox.storage.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/**
 * What the metadata file holds for one field.
 *
 * @param documents the documents that have a value
 * @param overflowDocuments those of them that are no single point
 * @param documentsWithAxis for each axis, the documents with a key on it; empty if no value is a box value
 * @param slots the number of slots
 * @param blockSlots the slots in each block but the last
 * @param regions the {@link SlotMap}, and then each {@link Block}
 */
public record FieldEntry(
        int documents,
        int overflowDocuments,
        List<Integer> documentsWithAxis,
        int slots,
        int blockSlots,
        List<Region> regions) {

    /** Reads an entry, whose checksum has not been verified yet. */
    public static FieldEntry read(DataInput meta) throws IOException {
        int documents = meta.readVInt();
        int overflowDocuments = meta.readVInt();
        List<Integer> withAxis = new ArrayList<>();
        for (int axes = meta.readByte() & 0xFF; axes > 0; axes--) {
            withAxis.add(meta.readVInt());
        }
        int slots = meta.readVInt();
        int blockSlots = meta.readVInt();
        if (blockSlots <= 0) {
            throw new CorruptIndexException("blocks have " + blockSlots + " slots", meta);
        }
        List<Region> regions = new ArrayList<>();
        for (int left = Math.ceilDiv(slots, blockSlots); left >= 0; left--) {
            regions.add(Region.read(meta));
        }
        return new FieldEntry(
                documents, overflowDocuments, List.copyOf(withAxis), slots, blockSlots, List.copyOf(regions));
    }

    /** Writes this entry. */
    public void write(DataOutput meta) throws IOException {
        meta.writeVInt(documents);
        meta.writeVInt(overflowDocuments);
        meta.writeByte((byte) axes());
        for (int count : documentsWithAxis) {
            meta.writeVInt(count);
        }
        meta.writeVInt(slots);
        meta.writeVInt(blockSlots);
        for (Region region : regions) {
            region.describe(meta);
        }
    }

    /** The number of axes, or zero if no value is a box value. */
    public int axes() {
        return documentsWithAxis.size();
    }

    /** Where the field's bytes end in the data file. */
    public long end() {
        return regions.getLast().offset() + regions.getLast().length();
    }
}
