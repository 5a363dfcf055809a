package dev.rangebox.segment;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The doc values of a field that has the structures, and the way to reach those. A point's value is rebuilt from its
 * ranks, so no key is stored twice.
 */
public final class BoxValues extends BinaryDocValues {
    final StoredField field;

    private final SlotMap map;
    private final @Nullable Memory[] memories;
    private @Nullable Scratch scratch;
    private int doc = -1;

    /** The current document's slot; or, if it has no value, that of a later one. */
    private int slot;

    private static final class Scratch {
        final long[] keys = new long[BoxValue.MAX_AXES];
        final BytesRef point = new BytesRef(BoxValue.MAX_POINT_BYTES);
        final BytesRefBuilder overflow = new BytesRefBuilder();
    }

    /** Doc values that stand in front of a field's points. */
    public interface Holder {
        /** The points, or null if the field has none in this segment. */
        @Nullable
        BoxValues points();
    }

    /** The way to the structures of a field, from its doc values. Null if it has none in this segment. */
    public static @Nullable BoxValues of(@Nullable BinaryDocValues values) {
        if (values instanceof Holder holder) {
            return holder.points();
        }
        return values instanceof BoxValues points ? points : null;
    }

    BoxValues(StoredField field) {
        this(field, new Memory[field.sources.length]);
    }

    /** Takes the memory of each region, or null for one that is to be opened when it is first read. */
    BoxValues(StoredField field, @Nullable Memory[] memories) {
        this.field = field;
        this.map = field.map;
        this.memories = memories;
    }

    /** The counts of the field in this segment. */
    public FieldEntry entry() {
        return field.entry;
    }

    /** The bytes that the field takes in the segment's files. */
    public long sizeInBytes() {
        return field.sizeInBytes;
    }

    /** Whether its bytes are read in place, through a memory map. */
    public boolean isMapped() {
        return field.sources[0].isMapped();
    }

    /** Whether slots differ from documents. */
    public boolean isSparse() {
        return map.isSparse();
    }

    /** The slot of the current document. */
    public int slot() {
        return slot;
    }

    /** The document of a slot. */
    public int docOf(int anySlot) throws IOException {
        return map.isSparse() ? map.docOf(region(0), anySlot) : anySlot;
    }

    /** The first slot from {@code from} on whose document has a value and is at least the target, or the end. */
    public int ceilingSlot(int from, int target) throws IOException {
        return map.ceiling(region(0), from, target);
    }

    Memory blockMemory(int block) {
        return region(block + 1);
    }

    private Memory region(int index) {
        Memory memory = memories[index];
        if (memory == null) {
            memory = field.sources[index].open();
            memories[index] = memory;
        }
        return memory;
    }

    @Override
    public BytesRef binaryValue() throws IOException {
        Scratch room = scratch == null ? new Scratch() : scratch;
        scratch = room;
        int index = slot / field.entry.blockSlots();
        int local = slot - index * field.entry.blockSlots();
        Block block = field.blocks[index];
        Memory memory = blockMemory(index);
        int present = block.keys(memory, local, room.keys);
        int inOverflow = present == 0 ? block.overflow.find(memory, local) : -1;
        if (inOverflow >= 0) {
            return block.overflow.value(memory, inOverflow, room.overflow);
        }
        BoxValue.encodePoint(room.keys, field.entry.axes(), present, room.point);
        return room.point;
    }

    @Override
    public boolean advanceExact(int target) throws IOException {
        doc = target;
        if (!map.isSparse()) {
            slot = target;
            return map.hasValue(region(0), target);
        }
        slot = ceilingSlot(slot, target);
        return slot < map.slots() && docOf(slot) == target;
    }

    @Override
    public int advance(int target) throws IOException {
        slot = ceilingSlot(slot, target);
        doc = slot < map.slots() ? docOf(slot) : NO_MORE_DOCS;
        Damage.check(doc >= target, "documents are out of order");
        return doc;
    }

    @Override
    public int nextDoc() throws IOException {
        return advance(doc + 1);
    }

    @Override
    public int docID() {
        return doc;
    }

    @Override
    public long cost() {
        return field.entry.documents();
    }
}
