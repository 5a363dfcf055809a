package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import java.io.IOException;
import java.util.function.Predicate;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.FixedBitSet;

/** Checks the values of one block's overflow list against a box, each at most once. */
final class OverflowSearch {
    private final OverflowList overflow;
    private final Memory memory;
    private final Predicate<BytesRef> matcher;
    private final BytesRefBuilder scratch = new BytesRefBuilder();

    /** The answers for the first {@link #checked} values. */
    private FixedBitSet matching = new FixedBitSet(0);

    private int checked;

    OverflowSearch(OverflowList overflow, Memory memory, Predicate<BytesRef> matcher) {
        this.overflow = overflow;
        this.memory = memory;
        this.matcher = matcher;
    }

    int size() {
        return overflow.size();
    }

    void search(Hits hits) throws IOException {
        if (matching.length() == 0) {
            matching = new FixedBitSet(overflow.size());
        }
        for (int index = 0; index < overflow.size() && !hits.isDone(); index++) {
            if (matches(index)) {
                matching.set(index);
                hits.add(overflow.slot(memory, index));
            }
            checked = Math.max(checked, index + 1);
        }
    }

    /** The number of hits that a filter accepts, which knows the block's slots from {@code base} on. */
    int count(int base, BestRanks.Filter filter) throws IOException {
        int count = 0;
        for (int index = 0; index < overflow.size(); index++) {
            count += matches(index) && filter.accepts(base + overflow.slot(memory, index)) ? 1 : 0;
        }
        return count;
    }

    boolean contains(int slot) throws IOException {
        int index = overflow.find(memory, slot);
        return index >= 0 && matches(index);
    }

    /** Sets a bit of the masks for each hit of a zone. */
    void scan(int zone, long[] masks) throws IOException {
        int start = zone * Block.ZONE;
        for (int index = overflow.ceiling(memory, start); index < overflow.size(); index++) {
            int bit = overflow.slot(memory, index) - start;
            if (bit >= Block.ZONE) {
                return;
            }
            if (matches(index)) {
                masks[bit >>> 6] |= 1L << bit;
            }
        }
    }

    /** Visits each hit right after the matcher has seen its value. */
    void forEach(BoxSearch.SlotVisitor visitor) throws IOException {
        for (int index = 0; index < overflow.size(); index++) {
            if (matcher.test(overflow.value(memory, index, scratch))) {
                visitor.visit(overflow.slot(memory, index));
            }
        }
    }

    private boolean matches(int index) throws IOException {
        return index < checked ? matching.get(index) : matcher.test(overflow.value(memory, index, scratch));
    }
}
