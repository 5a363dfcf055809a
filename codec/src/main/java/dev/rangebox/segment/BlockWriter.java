package dev.rangebox.segment;

import dev.rangebox.grid.SolidIndex;
import dev.rangebox.io.Output;
import dev.rangebox.plane.PlaneTreeWriter;
import dev.rangebox.sided.GuaranteedIndex;
import dev.rangebox.sided.SidedShape;
import dev.rangebox.sort.RadixSort;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.LongsRef;

/** Gathers the values of one {@link Block}, takes them to rank space and writes the structure. */
final class BlockWriter {
    private final Output out;
    private final Shapes shapes;
    private final int axes;
    private final OverflowList.Writer overflow;

    /** For each slot, a bit for each axis on which it has a key. */
    private final byte[] present;

    /** For each axis, the keys in order of their slots. */
    private final long[][] keys;

    private final int[] counts;

    BlockWriter(Output out, Shapes shapes, int axes, int size) {
        this.out = out;
        this.shapes = shapes;
        this.axes = axes;
        this.overflow = new OverflowList.Writer(out);
        this.present = new byte[size];
        this.keys = new long[axes][size];
        this.counts = new int[axes];
    }

    /** The most heap that writing a block takes for each slot. */
    static int bytesForSlot(Shapes shapes, int axes) {
        if (axes <= 2) {
            return 40;
        }
        return Math.max(24 + 16 * axes, shapes.sided() == null ? 0 : GuaranteedIndex.heapBytesForPoint(axes));
    }

    /** Adds a value with at most one key an axis. Slots come in order. */
    void addPoint(int slot, BoxValue point) {
        for (int axis = 0; axis < axes; axis++) {
            if (point.count(axis) == 1) {
                keys[axis][counts[axis]++] = point.key(axis, 0);
                present[slot] |= (byte) (1 << axis);
            }
        }
    }

    /** Adds any other value. */
    void addToOverflow(int slot, BytesRef value) throws IOException {
        overflow.add(slot, value);
    }

    /** Writes the block, and returns the header. */
    long finish() throws IOException {
        long[] header = new long[Block.FIXED_FIELDS + axes];
        header[Block.SIZE] = present.length;
        header[Block.OVERFLOW] = overflow.finish();
        header[Block.INDEX] = Block.NO_KEYS;
        header[Block.GUARANTEED] = -1;
        if (Arrays.stream(counts).anyMatch(count -> count > 0)) {
            int[][] ranks = new int[axes][];
            for (int axis = 0; axis < axes; axis++) {
                header[Block.FIXED_FIELDS + axis] = writeAxis(axis, ranks);
            }
            header[Block.INDEX] = present.length <= shapes.scanSlots() ? Block.ONLY_AXES : writeIndex(ranks);
            SidedShape sided = shapes.sided();
            if (axes > 2 && sided != null) {
                header[Block.GUARANTEED] = GuaranteedIndex.write(out, sided, ranks);
            }
        }
        return out.header(header);
    }

    private long writeIndex(int[][] ranks) throws IOException {
        return axes == 2
                ? PlaneTreeWriter.write(out, shapes.plane(), ranks[0], ranks[1])
                : SolidIndex.write(out, shapes.solid(), ranks);
    }

    private long writeAxis(int axis, int[][] ranks) throws IOException {
        int count = counts[axis];
        int[] slots = new int[count];
        for (int slot = 0, keyed = 0; slot < present.length; slot++) {
            if ((present[slot] >>> axis & 1) != 0) {
                slots[keyed++] = slot;
            }
        }
        RadixSort.sortWithValues(keys[axis], slots, count, out::checkAborted);
        long keysHeader = SortedKeys.write(out, keys[axis], count, shapes.tries());
        keys[axis] = LongsRef.EMPTY_LONGS;

        int[] bySlot = new int[present.length];
        int missing = 0;
        for (int slot = 0; missing < present.length - count; slot++) {
            if ((present[slot] >>> axis & 1) == 0) {
                bySlot[slot] = missing++;
            }
        }
        for (int i = 0; i < count; i++) {
            bySlot[slots[i]] = missing + i;
        }
        ranks[axis] = bySlot;
        return Axis.write(out, keysHeader, bySlot);
    }
}
