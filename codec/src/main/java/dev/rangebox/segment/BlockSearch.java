package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A box in the rank space of one block, and the ways to ask for its points. The overflow list is not its concern. */
final class BlockSearch {
    private static final int OUTSIDE = -1;

    private final Block block;
    private final RangeIndex index;
    private final Memory memory;
    private final RankBox box;
    private final int bounded;

    // The narrowest axis, which turns most slots away, and the other bounded ones.
    private final RankColumn first;
    private final int firstFrom;
    private final int firstTo;
    private final int others;

    BlockSearch(Block block, Memory memory, RankBox box) {
        this.block = block;
        this.index = Objects.requireNonNull(block.index);
        this.memory = memory;
        this.box = box;
        this.bounded = box.boundedAxes(block.size);
        int narrowest = box.narrowestAxis();
        this.first = block.ranks[narrowest];
        this.firstFrom = box.from(narrowest);
        this.firstTo = box.to(narrowest);
        this.others = bounded & ~(1 << narrowest);
    }

    RankBox box() {
        return box;
    }

    /** At least the number of hits. */
    int bound() {
        return box.width(box.narrowestAxis());
    }

    /** The number of hits, if the axes were independent. */
    double estimate() {
        return box.share(block.size) * block.size;
    }

    float cost() throws IOException {
        return index.cost(memory, box);
    }

    float hitCost() {
        return index.hitCost();
    }

    void search(Hits hits) throws IOException {
        index.search(memory, box, hits);
    }

    boolean contains(int slot) throws IOException {
        return first.isWithin(memory, slot, firstFrom, firstTo) && box.holds(memory, block.ranks, others, slot);
    }

    /** The time to scan the block, if no zone can be passed over. */
    float mostScanCost() {
        return Costs.ZONE * Integer.bitCount(bounded) * block.size / Block.ZONE;
    }

    /** A rough time to scan the block, from a sample of its zones. */
    float scanCost() throws IOException {
        int zones = Math.ceilDiv(block.size, Block.ZONE);
        int step = 1 + zones / 128;
        int columns = 0;
        for (int zone = 0; zone < zones; zone += step) {
            int cut = cutAxes(zone);
            columns += cut == OUTSIDE ? 0 : Integer.bitCount(cut);
        }
        return Costs.ZONE * columns * step;
    }

    /**
     * Sets a bit of the 64 masks for each hit of a zone, and clears the rest.
     *
     * @return a rough time that it took
     */
    float scan(int zone, long[] masks) throws IOException {
        int cut = cutAxes(zone);
        int start = zone * Block.ZONE;
        int words = cut == OUTSIDE ? 0 : RankColumn.fill(masks, Math.min(Block.ZONE, block.size - start));
        Arrays.fill(masks, words, masks.length, 0);
        if (cut == OUTSIDE) {
            return 0;
        }
        // The narrowest axis clears the most words, which the others then skip.
        box.retain(memory, block.ranks, cut & ~others, start, masks, words);
        box.retain(memory, block.ranks, cut & others, start, masks, words);
        return Costs.ZONE * Integer.bitCount(cut);
    }

    /** A bit for each axis on which the box may leave out a slot of a zone, or {@link #OUTSIDE} if it leaves out all. */
    private int cutAxes(int zone) throws IOException {
        int cut = 0;
        for (int rest = bounded; rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            int least = block.axes[axis].leastInZone(memory, zone);
            int greatest = block.axes[axis].greatestInZone(memory, zone);
            if (greatest < box.from(axis) || least >= box.to(axis)) {
                return OUTSIDE;
            }
            cut |= least >= box.from(axis) && greatest < box.to(axis) ? 0 : 1 << axis;
        }
        return cut;
    }

    /**
     * The accepted slots with the best keys on a bounded axis, in no order. Of equal keys, the lower slots win. In
     * descending order that takes a second search if the worst key is tied, and that one is bounded at its better end.
     */
    List<BoxSearch.Keyed> best(int by, boolean descending, int size, BestRanks.Filter filter) throws IOException {
        List<BoxSearch.Keyed> found = bestRanks(box, new BestRanks(by, descending, size, filter));
        if (!descending || found.size() < size) {
            return found;
        }
        // The greatest ranks of the worst key are its highest slots, so its places are given anew.
        long worst = found.stream().mapToLong(BoxSearch.Keyed::key).min().orElseThrow();
        RankBox tied = box.within(by, block.axes[by].from(memory, worst), block.axes[by].to(memory, worst));
        if (tied.width(by) > 1) {
            found.removeIf(hit -> hit.key() == worst);
            found.addAll(bestRanks(tied, new BestRanks(by, false, size - found.size(), filter)));
        }
        return found;
    }

    private List<BoxSearch.Keyed> bestRanks(RankBox within, BestRanks best) throws IOException {
        index.best(memory, within, best);
        Axis axis = block.axes[best.axis()];
        List<BoxSearch.Keyed> found = new ArrayList<>();
        for (int slot : best.slots()) {
            found.add(new BoxSearch.Keyed(slot, axis.key(memory, axis.ranks().get(memory, slot))));
        }
        return found;
    }
}
