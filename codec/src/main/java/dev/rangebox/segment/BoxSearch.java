package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import java.io.IOException;
import java.util.ArrayList;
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
    private long @Nullable [] spareMasks;

    /** A slot and its key on some axis. */
    record Keyed(int slot, long key) {}

    /** Receives slots. */
    public interface SlotVisitor {
        void visit(int slot) throws IOException;
    }

    /**
     * Takes a query to the rank space of each block.
     *
     * @param parts the query for single points: boxes that do not overlap and have a range each
     * @param matcher the query for any other value
     */
    public BoxSearch(BoxValues values, List<KeyBox> parts, Predicate<BytesRef> matcher) throws IOException {
        Block[] blocks = values.field.blocks;
        slots = values.entry().slots();
        blockSlots = values.entry().blockSlots();
        boxes = new BlockSearch[blocks.length][];
        overflows = new OverflowSearch[blocks.length];
        for (int i = 0; i < blocks.length; i++) {
            Memory memory = values.blockMemory(i);
            List<BlockSearch> met = new ArrayList<>(parts.size());
            for (KeyBox part : parts) {
                BlockSearch box = BlockSearch.of(blocks[i], memory, part);
                if (box != null) {
                    met.add(box);
                }
            }
            boxes[i] = met.toArray(new BlockSearch[0]);
            overflows[i] =
                    blocks[i].overflow.size() == 0 ? null : new OverflowSearch(blocks[i].overflow, memory, matcher);
        }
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
    public long bound() throws IOException {
        return (long) sum(BlockSearch::bound, 1);
    }

    /** A guess at the number of hits, which takes the axes to be independent. */
    public double estimate() throws IOException {
        return sum(BlockSearch::estimate, 0);
    }

    /** A rough time to count the hits, in nanoseconds. */
    public double countCost() throws IOException {
        return sum(BlockSearch::cost, OverflowSearch.VALUE_NANOS);
    }

    /** A rough time to find a hit's slot in the structures, beyond reading it from a slice, in nanoseconds. */
    public double hitCost() throws IOException {
        return sum(BlockSearch::hitCost, 0) / Math.max(1, sum(box -> 1, 0));
    }

    /** A rough time to scan every zone, in nanoseconds. */
    public double scanCost() throws IOException {
        return sum(BlockSearch::scanCost, 0);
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
