package dev.rangebox.segment;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;

/**
 * The values of a block that are no single point, kept as they came. A search checks each of them directly. In the
 * structures, their slots are points with no key.
 *
 * <p>Header: their number, the handle of their sorted slots, and the address of their 8-byte starts and the last's end.
 */
record OverflowList(int size, PackedArray slots, long startsAt) {
    private static final int SIZE = 0;
    private static final int SLOTS = 1;
    private static final int STARTS = 2;

    static OverflowList read(Memory memory, long header) throws IOException {
        return new OverflowList(
                memory.intField(header, SIZE),
                PackedArray.of(memory.field(header, SLOTS)),
                memory.field(header, STARTS));
    }

    int slot(Memory memory, int index) throws IOException {
        return slots.get(memory, index);
    }

    /** The index of the first value whose slot is at least the given one. */
    int ceiling(Memory memory, int slot) throws IOException {
        return slots.ceiling(memory, 0, size, slot);
    }

    /** The index of a slot's value, or -1. */
    int find(Memory memory, int slot) throws IOException {
        int index = ceiling(memory, slot);
        return index < size && slot(memory, index) == slot ? index : -1;
    }

    /** Copies out the value at an index. */
    BytesRef value(Memory memory, int index, BytesRefBuilder scratch) throws IOException {
        long start = memory.field(startsAt, index);
        long end = memory.field(startsAt, index + 1);
        Damage.check(start >= 0 && start <= end && end <= startsAt, "a value lies outside its list");
        int length = Math.toIntExact(end - start);
        scratch.growNoCopy(length + Long.BYTES);
        for (int at = 0; at < length; at += Long.BYTES) {
            BitUtil.VH_LE_LONG.set(scratch.bytes(), at, memory.getLong(start + at));
        }
        scratch.setLength(length);
        return scratch.get();
    }

    /** Writes values as they come, so that only 12 bytes of each stay on the heap. Nothing else may write meanwhile. */
    static final class Writer {
        private final Output out;
        private int[] slots = new int[1];
        private long[] starts = new long[1];
        private int size;

        Writer(Output out) {
            this.out = out;
            starts[0] = out.position();
        }

        void add(int slot, BytesRef value) throws IOException {
            for (int i = 0; i < value.length; i++) {
                out.putByte(value.bytes[value.offset + i]);
            }
            slots = ArrayUtil.grow(slots, size + 1);
            starts = ArrayUtil.grow(starts, size + 2);
            slots[size++] = slot;
            starts[size] = out.position();
        }

        /** Returns the header. */
        long finish() throws IOException {
            return out.header(size, PackedArray.write(out, slots, size), out.longs(starts, size + 1));
        }
    }
}
