package dev.rangebox.plane;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Hits;
import dev.rangebox.succinct.AlphabetRank;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells which point a ball on any level of the tree is. This is Lemma 2.2, with the skip pointers that {@link
 * TreeShape} chose: O(log_B lg n) hops, or O(B lg lg n) in less space. Each hop is one rank query. A pointer that would
 * skip to the leaves is stored as the slot that the leaf holds.
 */
final class BallInheritance {
    /** From this many balls on, a slice is split among the children instead of followed ball by ball. */
    private static final int BALLS_FOR_A_CHILD = 2;

    private final Level[] levels;
    private final @Nullable PackedArray leaves;
    private final int deepest;

    BallInheritance(Level[] levels, @Nullable PackedArray leaves) {
        this.levels = levels;
        this.leaves = leaves;
        int depth = leaves == null ? levels.length - 1 : levels.length;
        while (leaves == null && depth > 0 && levels[depth].slots() == null) {
            depth--;
        }
        this.deepest = depth;
    }

    /** The deepest level whose balls can be identified. It is that of the leaves, if they are stored. */
    int deepest() {
        return deepest;
    }

    /** The slot of the ball at a position on a level. */
    int slot(Memory memory, int depth, int position) throws IOException {
        while (depth < levels.length) {
            Level level = levels[depth];
            PackedArray slots = level.slots();
            if (slots != null) {
                return slots.get(memory, position);
            }
            int node = level.nodeOf(position);
            AlphabetRank skip = level.skip();
            if (skip != null) {
                int height = level.height() - skip.symbolBits();
                int inEarlierNodes = node >>> level.height() << height;
                position =
                        node + (skip.symbol(memory, position) << height) + skip.rank(memory, position) - inEarlierNodes;
            } else {
                int child = level.children().symbol(memory, position);
                position = level.childHeight() == 0 ? node + child : level.descend(memory, node, position, child);
            }
            Damage.check(level.target() > depth, "a skip pointer leads up");
            depth = level.target();
        }
        return Objects.requireNonNull(leaves).get(memory, position);
    }

    /** Hands over the slots of a run of announced balls in one node. */
    void putSlice(Memory memory, int depth, int from, int to, Hits hits) throws IOException {
        PackedArray slots = depth == levels.length ? leaves : levels[depth].slots();
        if (slots != null) {
            hits.putSlice(memory, slots, from, to);
            return;
        }
        Level level = levels[depth];
        int fanOut = 1 << (level.height() - level.childHeight());
        if (level.childHeight() > 0 && to - from > Math.max(32, fanOut * BALLS_FOR_A_CHILD)) {
            putChildren(memory, depth, from, to, 0, fanOut, hits);
        } else {
            for (int position = from; position < to; position++) {
                hits.put(slot(memory, depth, position));
            }
        }
    }

    /** Hands over, as a slice for each child, the announced balls of a run that go to some children of its node. */
    void putChildren(Memory memory, int depth, int from, int to, int first, int end, Hits hits) throws IOException {
        Level level = levels[depth];
        int node = level.nodeOf(from);
        for (int child = first; child < end; child++) {
            int childFrom = level.descend(memory, node, from, child);
            int childTo = level.descend(memory, node, to, child);
            if (childFrom < childTo) {
                putSlice(memory, depth + 1, childFrom, childTo, hits);
            }
        }
    }

    /**
     * Hands over announced balls of the last level, which has no slots, from the run of their parent that they came
     * from: the i-th ball of that run which goes to their node is the one at {@code position + i}.
     *
     * @param first the least of the wanted leaves in their node
     * @param end one past the greatest
     */
    void putInherited(Memory memory, int from, int to, int position, int first, int end, Hits hits) throws IOException {
        Level parent = levels[deepest];
        PackedArray slots = Objects.requireNonNull(parent.slots());
        int child = parent.childOf(position);
        for (int start = from; start < to; start += Long.SIZE) {
            long mask = parent.children().matches(memory, start, child, child + 1) & Memory.firstLanes(to - start);
            for (; mask != 0; mask &= mask - 1) {
                int leaf = levels[deepest + 1].children().symbol(memory, position++);
                if (leaf >= first && leaf < end) {
                    hits.put(slots.get(memory, start + Long.numberOfTrailingZeros(mask)));
                }
            }
        }
    }

    /** Hands over the same balls as {@link #putChildren}, by comparing the child of each ball in the run. */
    void putMatching(Memory memory, int depth, int from, int to, int first, int end, Hits hits) throws IOException {
        Level level = levels[depth];
        PackedArray slots = level.slots();
        for (int start = from; start < to; start += Long.SIZE) {
            long mask = level.children().matches(memory, start, first, end) & Memory.firstLanes(to - start);
            if (slots != null) {
                hits.putMasked(memory, slots, start, mask);
            } else {
                for (; mask != 0; mask &= mask - 1) {
                    hits.put(slot(memory, depth, start + Long.numberOfTrailingZeros(mask)));
                }
            }
        }
    }
}
