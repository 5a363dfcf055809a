package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;

/** The rank space of one block of a segment, for those who scan it themselves. It belongs to one thread. */
public final class BlockRanks {
    private final Block block;
    private final Memory memory;
    private final int base;

    /** Receives values that are no single point. */
    public interface OverflowVisitor {
        void visit(int slot, BytesRef value) throws IOException;
    }

    private BlockRanks(Block block, Memory memory, int base) {
        this.block = block;
        this.memory = memory;
        this.base = base;
    }

    /** The blocks of a field, in the order of their slots. */
    public static List<BlockRanks> of(BoxValues values) {
        List<BlockRanks> all = new ArrayList<>();
        for (Block block : values.field.blocks) {
            int index = all.size();
            all.add(new BlockRanks(
                    block, values.blockMemory(index), index * values.entry().blockSlots()));
        }
        return all;
    }

    /** The segment's slot for this block's first. */
    public int base() {
        return base;
    }

    public int slots() {
        return block.size;
    }

    /** The slots with no key on an axis, which take its lowest ranks. */
    public int missing(int axis) {
        return axis < block.axes.length ? block.axes[axis].missing() : block.size;
    }

    public int rank(int axis, int slot) throws IOException {
        return block.axes[axis].ranks().get(memory, slot);
    }

    /** Copies the ranks of a run of slots. */
    public void ranks(int axis, int from, int count, int[] ranks) throws IOException {
        RankColumn column = block.axes[axis].ranks();
        for (int i = 0; i < count; i++) {
            ranks[i] = column.get(memory, from + i);
        }
    }

    /** Bit i tells whether the rank of slot {@code start + i}, of 64, is at least {@code from} and below {@code to}. */
    public long within(int axis, int start, int from, int to, long[] scratch) throws IOException {
        scratch[0] = Memory.firstLanes(block.size - start);
        block.axes[axis].ranks().retain(memory, start, scratch, 1, from, to);
        return scratch[0];
    }

    public long key(int axis, int rank) throws IOException {
        return block.axes[axis].key(memory, rank);
    }

    /** The first rank whose key is at least the given one. */
    public int ceiling(int axis, long key) throws IOException {
        return block.axes[axis].from(memory, key);
    }

    /** At most the least rank of the slots around one. */
    public int leastNear(int axis, int slot) throws IOException {
        return block.axes[axis].leastInZone(memory, slot / Block.ZONE);
    }

    /** At least the greatest rank of the slots around one. */
    public int greatestNear(int axis, int slot) throws IOException {
        return block.axes[axis].greatestInZone(memory, slot / Block.ZONE);
    }

    /** Visits the values of the overflow list, with their slots in the segment. They have no key in rank space. */
    public void forEachOverflow(OverflowVisitor visitor) throws IOException {
        BytesRefBuilder scratch = new BytesRefBuilder();
        for (int index = 0; index < block.overflow.size(); index++) {
            visitor.visit(base + block.overflow.slot(memory, index), block.overflow.value(memory, index, scratch));
        }
    }
}
