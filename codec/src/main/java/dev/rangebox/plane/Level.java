package dev.rangebox.plane;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.AlphabetRank;
import dev.rangebox.succinct.BitVector;
import dev.rangebox.succinct.ByteRank;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.PredecessorIndex;
import dev.rangebox.succinct.RangeMinimum;
import dev.rangebox.succinct.SymbolRank;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One stored level of a {@link PlaneTree}, above the leaves: the balls of all its nodes, node after node, each node's
 * in order of y.
 *
 * <p>The node of the x ranks from {@code s} on starts at position {@code s}, since ranks are distinct. Every earlier
 * node gives each child the same number of balls, so one rank structure serves the whole level.
 *
 * <p>Header: the fields below in order, with -1 for a part that is absent.
 *
 * @param height a node has {@code 2^height} balls
 * @param childHeight the height of the next level
 * @param children the child that inherits each ball: a bit vector for two children, and otherwise bytes
 * @param target the level that the skip pointers lead to
 * @param skip the descendant on the target level that inherits each ball, if that is neither the next nor the last
 * @param slots the slot of each ball, if the pointers skip all the way down
 * @param leastX finds the ball with the least x; on a binary level, only in right children
 * @param greatestX finds the ball with the greatest x; on a binary level, only in left children
 * @param predecessor finds a y in a node; its keys are the node's start times 2^32 plus y
 */
record Level(
        int height,
        int childHeight,
        SymbolRank children,
        int target,
        @Nullable AlphabetRank skip,
        @Nullable PackedArray slots,
        @Nullable RangeMinimum leastX,
        @Nullable RangeMinimum greatestX,
        @Nullable PredecessorIndex predecessor) {

    private static final int HEIGHT = 0;
    private static final int CHILD_HEIGHT = 1;
    private static final int CHILDREN = 2;
    private static final int TARGET = 3;
    private static final int SKIP = 4;
    private static final int SLOTS = 5;
    private static final int LEAST_X = 6;
    private static final int GREATEST_X = 7;
    private static final int PREDECESSOR = 8;

    /** Up to this many balls, comparing them all beats two rank queries. */
    private static final int SHORT_RUN = 256;

    static Level read(Memory memory, long header) throws IOException {
        int height = memory.intField(header, HEIGHT);
        int childHeight = memory.intField(header, CHILD_HEIGHT);
        long children = memory.field(header, CHILDREN);
        long skip = memory.field(header, SKIP);
        long slots = memory.field(header, SLOTS);
        long least = memory.field(header, LEAST_X);
        long greatest = memory.field(header, GREATEST_X);
        long predecessor = memory.field(header, PREDECESSOR);
        return new Level(
                height,
                childHeight,
                height - childHeight == 1 ? new BitVector(children) : ByteRank.read(memory, children),
                memory.intField(header, TARGET),
                skip < 0 ? null : AlphabetRank.read(memory, skip),
                slots < 0 ? null : PackedArray.of(slots),
                least < 0 ? null : RangeMinimum.read(memory, least),
                greatest < 0 ? null : RangeMinimum.read(memory, greatest),
                predecessor < 0 ? null : PredecessorIndex.read(memory, predecessor));
    }

    /** The start of the node that holds a position, or an x rank. */
    int nodeOf(int position) {
        return position >>> height << height;
    }

    /** The child of its node that holds an x rank. */
    int childOf(int x) {
        return (x - nodeOf(x)) >>> childHeight;
    }

    /** Where a position in a node, or the node's end, falls among the balls of one child, on the next level. */
    int descend(Memory memory, int node, int position, int child) throws IOException {
        int start = node + (child << childHeight);
        if (1 << height <= SHORT_RUN && children instanceof ByteRank bytes) {
            return start + bytes.count(memory, node, position, child, child + 1);
        }
        return start + children.rank(memory, position, child, child + 1) - (node >>> height << childHeight);
    }

    /** How many balls between two positions go to the children from {@code first} to before {@code end}. */
    int count(Memory memory, int from, int to, int first, int end) throws IOException {
        if (to - from <= SHORT_RUN && children instanceof ByteRank bytes) {
            return bytes.count(memory, from, to, first, end);
        }
        return children.rank(memory, to, first, end) - children.rank(memory, from, first, end);
    }
}
