package dev.rangebox.plane;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reports and counts the points of a 2-d box. This is Theorem 2.1: a perfect tree over x whose balls are in order of y,
 * with {@link BallInheritance} to identify them and {@link AncestorReporter} to report them.
 *
 * <p>It departs from the paper in three ways. A stored level may span up to eight binary levels. It counts, with rank
 * queries along the two paths to the ends of the x range: O(lg n / stride) probes and none for a hit. And that descent
 * also reports, since the balls of a child inside the box are one slice. The descent takes over from Lemma 2.4 once a
 * box has more than {@value #FEW} hits, where its O(lg n) is within O(k); a tree that has slots on every level needs
 * nothing else, and takes O(2^stride lg n / stride + k). One with slots on a single level also compares the balls of
 * two nodes there, at most 2^(2 stride) each and 64 at a time.
 *
 * <p>A binary tree also tries Lemma 2.4 before it counts, for up to {@value #FEW_COUNTED} hits. So it finds that a box is
 * empty, or nearly so, in O(lg lg n) probes however it is asked.
 *
 * <p>Header: the handle of the slots in order of x or -1, the number of levels, and the header of each {@link Level}.
 */
public final class PlaneTree implements RangeIndex {
    static final int X = 0;
    static final int Y = 1;

    static final int LEAVES = 0;
    static final int DEPTH = 1;
    static final int FIXED_FIELDS = 2;

    private static final int FEW = 32;

    /** About lg n / lg lg n. A count of more hits is quicker by the descent, which does not look at any of them. */
    private static final int FEW_COUNTED = 4;

    /** Reading one child's slice takes as long as comparing about so many balls. */
    private static final int BALLS_FOR_A_SLICE = 256;

    private final Level[] levels;
    private final BallInheritance balls;
    private final RankColumn[] ranks;
    private final @Nullable AncestorReporter reporter;
    private final float hitCost;

    /** The tree with the given header, over points whose ranks by slot are in the two columns. */
    public PlaneTree(Memory memory, long header, RankColumn[] ranks) throws IOException {
        int depth = memory.intField(header, DEPTH);
        Damage.check(depth > 0 && depth < Integer.SIZE, "the tree's height is impossible");
        this.levels = new Level[depth];
        boolean indexed = false;
        boolean hops = false;
        for (int i = 0; i < depth; i++) {
            levels[i] = Level.read(memory, memory.field(header, FIXED_FIELDS + i));
            indexed |= levels[i].leastX() != null;
            hops |= levels[i].slots() == null;
        }
        long leaves = memory.field(header, LEAVES);
        // With no leaves, only the balls of a short run are followed one by one.
        this.hitCost = hops && leaves >= 0 ? Costs.HOPS : 0;
        this.balls = new BallInheritance(levels, leaves < 0 ? null : PackedArray.of(leaves));
        this.ranks = ranks.clone();
        this.reporter = indexed ? new AncestorReporter(this, levels, balls, ranks[X], ranks[Y]) : null;
    }

    @Override
    public void search(Memory memory, RankBox box, Hits hits) throws IOException {
        int size = ranks[X].limit();
        if (box.width(Y) == size && (balls.deepest() == levels.length || !hits.wouldKeep(box.width(X)))) {
            if (hits.announce(box.width(X))) {
                balls.putSlice(memory, levels.length, box.from(X), box.to(X), hits);
            }
        } else if (box.width(X) == size || !reportFew(memory, box, hits)) {
            descend(memory, 0, box.from(Y), box.to(Y), box, hits);
        }
    }

    /** Answers a box by Lemma 2.4 if it has few hits. Wide nodes make the descent so short that a count goes there. */
    private boolean reportFew(Memory memory, RankBox box, Hits hits) throws IOException {
        AncestorReporter few = reporter;
        boolean binary = levels[levels.length - 1].height() == 1;
        return few != null
                && (binary || !hits.onlyCounts())
                && hits.tryReporter(hits.onlyCounts() ? FEW_COUNTED : FEW, found -> few.report(memory, box, found));
    }

    /** Finds the points of the box's x range among a run of balls in one node. */
    void descend(Memory memory, int depth, int from, int to, RankBox box, Hits hits) throws IOException {
        if (from >= to || hits.isDone()) {
            return;
        }
        Level level = levels[depth];
        int node = level.nodeOf(from);
        int nodeEnd = Math.min(node + (1 << level.height()), ranks[X].limit());
        int xFrom = Math.max(box.from(X), node);
        int xTo = Math.min(box.to(X), nodeEnd);
        if (xFrom == node && xTo == nodeEnd) {
            if (hits.announce(to - from)) {
                balls.putSlice(memory, depth, from, to, hits);
            }
            return;
        }
        int childMask = (1 << level.childHeight()) - 1;
        int first = level.childOf(xFrom);
        int last = level.childOf(xTo - 1);
        boolean firstCut = (xFrom & childMask) != 0;
        boolean lastCut = (xTo & childMask) != 0 && xTo != nodeEnd;
        if (firstCut) {
            descendInto(memory, depth, from, to, first, box, hits);
        }
        if (lastCut && !(firstCut && first == last)) {
            descendInto(memory, depth, from, to, last, box, hits);
        }
        wholeChildren(memory, depth, from, to, firstCut ? first + 1 : first, lastCut ? last : last + 1, hits);
    }

    private void descendInto(Memory memory, int depth, int from, int to, int child, RankBox box, Hits hits)
            throws IOException {
        Level level = levels[depth];
        int node = level.nodeOf(from);
        int childFrom = level.descend(memory, node, from, child);
        int childTo = level.descend(memory, node, to, child);
        if (depth < balls.deepest()) {
            descend(memory, depth + 1, childFrom, childTo, box, hits);
        } else if (childFrom < childTo) {
            Level last = levels[depth + 1];
            int start = last.nodeOf(childFrom);
            int first = Math.max(box.from(X) - start, 0);
            int end = Math.min(box.to(X) - start, 1 << last.height());
            if (hits.announce(last.count(memory, childFrom, childTo, first, end))) {
                balls.putInherited(memory, from, to, childFrom, first, end, hits);
            }
        }
    }

    /** Finds the balls of a run that go to children which are wholly inside the x range. */
    void wholeChildren(Memory memory, int depth, int from, int to, int first, int end, Hits hits) throws IOException {
        Level level = levels[depth];
        if (first >= end || !hits.announce(level.count(memory, from, to, first, end))) {
            return;
        }
        boolean slotsOnlyBelow = level.slots() == null && level.childHeight() > 0;
        if (depth == balls.deepest()
                || to - from <= (end - first) * (slotsOnlyBelow ? 1 : BALLS_FOR_A_SLICE) + Long.SIZE) {
            balls.putMatching(memory, depth, from, to, first, end, hits);
        } else {
            balls.putChildren(memory, depth, from, to, first, end, hits);
        }
    }

    @Override
    public float cost(Memory memory, RankBox box) {
        return Costs.TREE_LEVEL * levels.length;
    }

    @Override
    public float hitCost() {
        return hitCost;
    }

    @Override
    public void best(Memory memory, RankBox box, BestRanks best) throws IOException {
        best.searchWindows(memory, this, box, ranks[best.axis()], true);
    }
}
