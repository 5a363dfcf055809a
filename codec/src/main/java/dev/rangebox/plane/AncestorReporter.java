package dev.rangebox.plane;

import static dev.rangebox.plane.PlaneTree.X;
import static dev.rangebox.plane.PlaneTree.Y;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PredecessorIndex;
import dev.rangebox.succinct.RangeMinimum;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * Reports a box at the lowest common ancestor of the ends of its x range, in O(lg lg n) probes and O(1 + k) queries of
 * ball inheritance. This is Lemma 2.4.
 *
 * <p>The y range is found in the nearest ancestor that has a predecessor index, and walked down. In the two children
 * that the x range cuts, the box has three sides, and range-minimum queries find its points one by one. A wide
 * ancestor also has children between those two, which are slices. A ball's coordinates are looked up by its slot.
 */
final class AncestorReporter {
    private final PlaneTree tree;
    private final Level[] levels;
    private final BallInheritance balls;
    private final RankColumn xs;
    private final RankColumn ys;

    AncestorReporter(PlaneTree tree, Level[] levels, BallInheritance balls, RankColumn xs, RankColumn ys) {
        this.tree = tree;
        this.levels = levels;
        this.balls = balls;
        this.xs = xs;
        this.ys = ys;
    }

    void report(Memory memory, RankBox box, Hits hits) throws IOException {
        int xFirst = box.from(X);
        int xLast = box.to(X) - 1;
        int ancestor = Math.min(ancestorDepth(xFirst, xLast), balls.deepest());
        int depth = ancestor;
        while (depth > 0 && levels[depth].predecessor() == null) {
            depth--;
        }
        int from = position(memory, depth, xFirst, box.from(Y));
        int to = position(memory, depth, xFirst, box.to(Y));
        for (; depth < ancestor && from < to; depth++) {
            Level level = levels[depth];
            from = level.descend(memory, level.nodeOf(xFirst), from, level.childOf(xFirst));
            to = level.descend(memory, level.nodeOf(xFirst), to, level.childOf(xFirst));
        }
        if (from >= to) {
            return;
        }
        Level level = levels[ancestor];
        RangeMinimum greatest = ancestor + 1 < levels.length ? levels[ancestor + 1].greatestX() : null;
        RangeMinimum least = ancestor + 1 < levels.length ? levels[ancestor + 1].leastX() : null;
        if (greatest == null || least == null) {
            tree.descend(memory, ancestor, from, to, box, hits);
            return;
        }
        int node = level.nodeOf(xFirst);
        int left = level.childOf(xFirst);
        int right = level.childOf(xLast);
        tree.wholeChildren(memory, ancestor, from, to, left + 1, right, hits);
        new CutChild(memory, ancestor + 1, greatest, box, hits)
                .report(level.descend(memory, node, from, left), level.descend(memory, node, to, left));
        new CutChild(memory, ancestor + 1, least, box, hits)
                .report(level.descend(memory, node, from, right), level.descend(memory, node, to, right));
    }

    /** The deepest level on which two x ranks share a node. All levels but the root have the same stride. */
    private int ancestorDepth(int xFirst, int xLast) {
        int last = levels.length - 1;
        int highestDifference = Integer.SIZE - 1 - Integer.numberOfLeadingZeros((xFirst ^ xLast) | 1);
        return last - highestDifference / levels[last].height();
    }

    /** The position of the first ball with at least the given y, in the node of an x rank. */
    private int position(Memory memory, int depth, int x, int y) throws IOException {
        Level level = levels[depth];
        PredecessorIndex index = level.predecessor();
        if (index == null) {
            return y;
        }
        return index.countBelow(
                memory,
                key(level.nodeOf(x), y),
                position -> key(level.nodeOf(position), ys.get(memory, balls.slot(memory, depth, position))));
    }

    static long key(int node, int y) {
        return (long) node << 32 | y;
    }

    /** One child of the ancestor, where the x range has only one end. */
    private final class CutChild {
        private final Memory memory;
        private final int depth;
        private final RangeMinimum innermost;
        private final RankBox box;
        private final Hits hits;

        CutChild(Memory memory, int depth, RangeMinimum innermost, RankBox box, Hits hits) {
            this.memory = memory;
            this.depth = depth;
            this.innermost = innermost;
            this.box = box;
            this.hits = hits;
        }

        void report(int from, int to) throws IOException {
            if (from >= to || hits.isDone()) {
                return;
            }
            int position = innermost.find(memory, from, to);
            Damage.check(position >= from && position < to, "a range minimum is outside its range");
            int slot = balls.slot(memory, depth, position);
            if (xs.isWithin(memory, slot, box.from(X), box.to(X))) {
                hits.add(slot);
                report(from, position);
                report(position + 1, to);
            }
        }
    }
}
