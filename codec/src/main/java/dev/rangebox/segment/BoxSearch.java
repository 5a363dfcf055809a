package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** One query in one segment, and the ways to ask for its slots. It belongs to one thread. */
public final class BoxSearch {
    /** The slots that {@link #scan} takes at once. */
    public static final int ZONE = Block.ZONE;

    private final int slots;
    private final int blockSlots;

    /** For each block, the boxes that may hold a point of it. */
    private final BlockSearch[][] boxes;

    private final @Nullable OverflowSearch[] overflows;
    private final long bound;
    private final double estimate;
    private final float hitCost;
    private long @Nullable [] spareMasks;

    /** A slot and its key on some axis. */
    record Keyed(int slot, long key) {}

    /** Receives slots. */
    public interface SlotVisitor {
        void visit(int slot) throws IOException;
    }

    /**
     * A search of each block.
     *
     * @param ranked the query for single points
     * @param matcher the query for any other value
     */
    public BoxSearch(BoxValues values, BlockBoxes ranked, Predicate<BytesRef> matcher) throws IOException {
        Block[] blocks = values.field.blocks;
        slots = values.entry().slots();
        blockSlots = values.entry().blockSlots();
        boxes = new BlockSearch[blocks.length][];
        overflows = new OverflowSearch[blocks.length];
        long most = 0;
        double expected = 0;
        float slowest = 0;
        for (int i = 0; i < blocks.length; i++) {
            Memory memory = values.blockMemory(i);
            boxes[i] = new BlockSearch[ranked.boxes[i].length];
            for (int part = 0; part < boxes[i].length; part++) {
                BlockSearch box = new BlockSearch(blocks[i], memory, ranked.boxes[i][part]);
                boxes[i][part] = box;
                most += box.bound();
                expected += box.estimate();
                slowest = Math.max(slowest, box.hitCost());
            }
            most += blocks[i].overflow.size();
            overflows[i] =
                    blocks[i].overflow.size() == 0 ? null : new OverflowSearch(blocks[i].overflow, memory, matcher);
        }
        bound = most;
        estimate = expected;
        hitCost = slowest;
    }

    private interface Measure {
        double of(BlockSearch box) throws IOException;
    }

    private double sum(Measure measure, double forOverflowValue) throws IOException {
        double sum = 0;
        for (int i = 0; i < boxes.length; i++) {
            for (BlockSearch box : boxes[i]) {
                sum += measure.of(box);
            }
            OverflowSearch overflow = overflows[i];
            sum += overflow == null ? 0 : overflow.size() * forOverflowValue;
        }
        return sum;
    }

    /** The number of slots in the segment. */
    public int slots() {
        return slots;
    }

    /** At least the number of hits. */
    public long bound() {
        return bound;
    }

    /** A guess at the number of hits, which takes the axes to be independent. */
    public double estimate() {
        return estimate;
    }

    /** A rough time to count the hits, in nanoseconds. */
    public double countCost() throws IOException {
        return sum(BlockSearch::cost, Costs.OVERFLOW_VALUE);
    }

    /** A rough time to find a hit's slot in the structures, beyond reading it from a slice, in nanoseconds. */
    public double hitCost() {
        return hitCost;
    }

    /** A rough time to scan every zone, in nanoseconds. */
    public double scanCost() throws IOException {
        return sum(BlockSearch::scanCost, 0);
    }

    /** At least the {@link #scanCost}, without reading anything. */
    public double mostScanCost() throws IOException {
        return sum(BlockSearch::mostScanCost, 0);
    }

    /** The hits that are deleted: single points from the layers that hold them all, and other values by a filter. */
    public int countDeleted(List<DeletedPoints> layers, BestRanks.Filter isDeleted) throws IOException {
        int count = 0;
        for (int i = 0; i < boxes.length; i++) {
            for (BlockSearch box : boxes[i]) {
                for (DeletedPoints layer : layers) {
                    count += layer.count(i, box.box());
                }
            }
            OverflowSearch overflow = overflows[i];
            count += overflow == null ? 0 : overflow.count(i * blockSlots, isDeleted);
        }
        return count;
    }

    /** Hands over the hits, from the structures. */
    public Hits search(Hits hits) throws IOException {
        for (int i = 0; i < boxes.length && !hits.isDone(); i++) {
            hits.setBase(i * blockSlots);
            for (BlockSearch box : boxes[i]) {
                box.search(hits);
            }
            OverflowSearch overflow = overflows[i];
            if (overflow != null) {
                overflow.search(hits);
            }
        }
        return hits;
    }

    /** Whether a slot is a hit, by its own ranks. */
    public boolean contains(int slot) throws IOException {
        int block = boxes.length == 1 ? 0 : slot / blockSlots;
        int local = slot - block * blockSlots;
        for (BlockSearch box : boxes[block]) {
            if (box.contains(local)) {
                return true;
            }
        }
        OverflowSearch overflow = overflows[block];
        return overflow != null && overflow.contains(local);
    }

    /**
     * Sets a bit of the 64 masks for each hit of a zone, by the slots' own ranks, and clears the rest.
     *
     * @return a rough time that it took, in nanoseconds
     */
    public float scan(int zone, long[] masks) throws IOException {
        int block = zone / (blockSlots / ZONE);
        int local = zone - block * (blockSlots / ZONE);
        BlockSearch[] parts = boxes[block];
        float nanos = 0;
        if (parts.length == 0) {
            Arrays.fill(masks, 0);
        } else {
            nanos = parts[0].scan(local, masks);
        }
        for (int part = 1; part < parts.length; part++) {
            long[] more = spareMasks == null ? new long[masks.length] : spareMasks;
            spareMasks = more;
            nanos += parts[part].scan(local, more);
            for (int word = 0; word < masks.length; word++) {
                masks[word] |= more[word];
            }
        }
        OverflowSearch overflow = overflows[block];
        if (overflow != null) {
            overflow.scan(local, masks);
        }
        return nanos;
    }

    /** Receives slots with their keys. */
    public interface KeyVisitor {
        void visit(int slot, long key) throws IOException;
    }

    /** Visits a few accepted single points, among them the {@code size} best by an axis that the query bounds. */
    public void best(int axis, boolean descending, int size, BestRanks.Filter filter, KeyVisitor visitor)
            throws IOException {
        for (int i = 0; i < boxes.length; i++) {
            int base = i * blockSlots;
            for (BlockSearch box : boxes[i]) {
                for (Keyed hit : box.best(axis, descending, size, slot -> filter.accepts(base + slot))) {
                    visitor.visit(base + hit.slot(), hit.key());
                }
            }
        }
    }

    /** Visits each hit that is no single point, right after the matcher has seen its value. */
    public void forEachInOverflow(SlotVisitor visitor) throws IOException {
        for (int i = 0; i < overflows.length; i++) {
            int base = i * blockSlots;
            OverflowSearch overflow = overflows[i];
            if (overflow != null) {
                overflow.forEach(slot -> visitor.visit(base + slot));
            }
        }
    }
}
