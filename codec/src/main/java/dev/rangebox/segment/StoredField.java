package dev.rangebox.segment;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.storage.RegionSource;
import java.io.IOException;
import org.apache.lucene.store.IndexInput;

/** One field of one open segment. It keeps only headers on the heap, and threads share it. */
public final class StoredField {
    final FieldEntry entry;
    final long sizeInBytes;
    final SlotMap map;
    final Block[] blocks;

    /** The slot map's bytes, and then each block's. */
    final RegionSource[] sources;

    /** Reads the headers of a field that is charged with so many bytes of the segment's files. */
    public StoredField(IndexInput data, FieldEntry entry, long sizeInBytes, int version) throws IOException {
        this.entry = entry;
        this.sizeInBytes = sizeInBytes;
        sources = new RegionSource[entry.regions().size()];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = new RegionSource(data, entry.regions().get(i));
        }
        map = SlotMap.read(sources[0].open(), entry.regions().getFirst().header());
        Damage.check(map.slots() == entry.slots(), "the slot map has the wrong size");
        blocks = new Block[sources.length - 1];
        for (int i = 0; i < blocks.length; i++) {
            Memory memory = sources[i + 1].open();
            blocks[i] = new Block(memory, entry.regions().get(i + 1).header(), entry.axes(), version);
            int size = Math.min(entry.blockSlots(), entry.slots() - i * entry.blockSlots());
            Damage.check(blocks[i].size == size && blocks[i].overflow.size() <= size, "a block has the wrong size");
            for (Axis axis : blocks[i].axes) {
                Damage.check(axis.ranks().limit() == size, "an axis has the wrong size");
            }
        }
    }

    /** A fresh iterator over the values, for use by one thread. */
    public BoxValues values() {
        return new BoxValues(this);
    }
}
