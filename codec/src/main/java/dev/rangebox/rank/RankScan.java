package dev.rangebox.rank;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * Answers a box by comparing the slots' own ranks, in time linear in the slots. It is none of the paper's structures.
 * It serves blocks too small to repay one, and boxes that are thin on an axis whose order is that of the slots.
 */
public final class RankScan implements RangeIndex {
    private static final int WORDS = 64;

    private final RankColumn[] ranks;
    private final int size;

    /** A bit for each axis on which each slot is its own rank. */
    private final int inSlotOrder;

    /** A scan of the points whose ranks by slot are in the columns. */
    public RankScan(RankColumn[] ranks) {
        this.ranks = ranks.clone();
        this.size = ranks[0].limit();
        int axes = 0;
        for (int axis = 0; axis < ranks.length; axis++) {
            axes |= ranks[axis].isIdentity() ? 1 << axis : 0;
        }
        this.inSlotOrder = axes;
    }

    @Override
    public void search(Memory memory, RankBox box, Hits hits) throws IOException {
        int from = firstSlot(box);
        int to = endSlot(box);
        int compared = box.boundedAxes(size) & ~inSlotOrder;
        RankColumn slots = RankColumn.identity(size);
        if (compared == 0) {
            if (from < to && hits.announce(to - from)) {
                hits.putSlice(memory, slots, from, to);
            }
            return;
        }
        // The narrowest axis clears the most words, which the others then skip.
        int first = compared & 1 << box.narrowestAxis();
        long[] masks = new long[Math.clamp(Math.ceilDiv(to - from, Long.SIZE), 0, WORDS)];
        for (int start = from; start < to && !hits.isDone(); start += WORDS * Long.SIZE) {
            int words = RankColumn.fill(masks, Math.min(to - start, WORDS * Long.SIZE));
            box.retain(memory, ranks, first, start, masks, words);
            box.retain(memory, ranks, compared & ~first, start, masks, words);
            hits.addMasked(memory, slots, start, masks, words);
        }
    }

    private int firstSlot(RankBox box) {
        int from = 0;
        for (int rest = inSlotOrder; rest != 0; rest &= rest - 1) {
            from = Math.max(from, box.from(Integer.numberOfTrailingZeros(rest)));
        }
        return from;
    }

    private int endSlot(RankBox box) {
        int to = size;
        for (int rest = inSlotOrder; rest != 0; rest &= rest - 1) {
            to = Math.min(to, box.to(Integer.numberOfTrailingZeros(rest)));
        }
        return to;
    }

    @Override
    public float cost(Memory memory, RankBox box) {
        int compared = Integer.bitCount(box.boundedAxes(size) & ~inSlotOrder);
        return Costs.POINT * compared * Math.max(0, endSlot(box) - firstSlot(box));
    }

    @Override
    public void best(Memory memory, RankBox box, BestRanks best) throws IOException {
        best.searchWindows(memory, this, box, ranks[best.axis()], true);
    }
}
