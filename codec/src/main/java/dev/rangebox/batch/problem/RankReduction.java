package dev.rangebox.batch.problem;

import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Reduces two subsets of points, which may overlap, to a dominance problem without ties, in linear time.
 *
 * <p>The first axis is ranked in lexicographic order, queries before the inputs that equal them in every column. The
 * other axes put inputs before the queries that they tie with. An input is then below a query in rank space just if it
 * is at most the query and not equal to it. So no point meets itself, and the pairs of equal points, which the first
 * sort brings together, are answered here.
 */
public final class RankReduction {
    private final CallContext context;
    private final Subsets subsets;
    private final int members;
    private final int[] rankOfRow;

    private RankReduction(CallContext context, PointSet points, Subsets subsets) {
        this.context = context;
        this.subsets = subsets;
        this.members = subsets.members().length;
        this.rankOfRow = new int[points.size()];
    }

    /** The problem, whose ids are rows. Pairs of equal points go to {@code sink}, unless it asks for minima. */
    public static Problem of(CallContext context, PointSet points, Subsets subsets, PairSink sink) {
        int inputs = subsets.left().length;
        int members = subsets.members().length;
        RankedRows rows = new RankedRows(points.dimensions(), inputs + subsets.right().length, 2 * members);
        System.arraycopy(subsets.left(), 0, rows.ids, 0, inputs);
        System.arraycopy(subsets.right(), 0, rows.ids, inputs, rows.size - inputs);
        RankReduction space = new RankReduction(context, points, subsets);
        for (int axis = 0; axis < points.dimensions(); axis++) {
            int lastAxis = axis == 0 ? points.dimensions() - 1 : axis;
            long[] sorted = context.sorter.byKeys(points.columns(), axis, lastAxis, subsets.members(), 0, members);
            boolean ties = space.rank(sorted, rows.ranks[axis], axis == 0);
            if (axis == 0 && ties && !sink.dropsInputs()) {
                space.answerEqual(sorted, sink);
            }
        }
        return Problem.of(rows, inputs);
    }

    /** A group of g tied rows has 2g ranks: g for the role that comes first, then g. Returns whether any rows tie. */
    private boolean rank(long[] sorted, int[] ranks, boolean queriesFirst) {
        int inputs = subsets.left().length;
        boolean ties = false;
        for (int i = 0, group = 0; i < members; i++) {
            group = RadixSort.tied(sorted[i]) ? group : i;
            ties |= RadixSort.tied(sorted[i]);
            rankOfRow[RadixSort.index(sorted[i])] = group + i;
        }
        copy(queriesFirst ? subsets.right() : subsets.left(), ranks, queriesFirst ? inputs : 0);
        // With no ties, the second role is one above the first, which saves a pass of scattered writes.
        for (int i = members - 1, last = i; ties && i >= 0; i--) {
            rankOfRow[RadixSort.index(sorted[i])] = last + i;
            last = RadixSort.tied(sorted[i]) ? last : i - 1;
        }
        int[] second = queriesFirst ? subsets.left() : subsets.right();
        int start = queriesFirst ? 0 : inputs;
        for (int i = 0; i < second.length; i++) {
            ranks[start + i] = rankOfRow[second[i]] + 1;
        }
        context.step(ranks.length);
        return ties;
    }

    private void copy(int[] rows, int[] ranks, int start) {
        for (int i = 0; i < rows.length; i++) {
            ranks[start + i] = rankOfRow[rows[i]];
        }
    }

    private void answerEqual(long[] sorted, PairSink sink) {
        int[] equalInputs = new int[subsets.left().length];
        Arrays.fill(rankOfRow, 0);
        // The ranks have been copied out, so the array can hold roles.
        subsets.addRoles(rankOfRow);
        int from = 0;
        while (from < members) {
            int to = RadixSort.endOfTies(sorted, from, members);
            if (to - from > 1) {
                answerGroup(sorted, from, to, equalInputs, sink);
            }
            from = to;
        }
    }

    private void answerGroup(long[] sorted, int from, int to, int[] inputs, PairSink sink) {
        int count = 0;
        for (int i = from; i < to; i++) {
            if ((rankOfRow[RadixSort.index(sorted[i])] & Subsets.LEFT) != 0) {
                inputs[count++] = RadixSort.index(sorted[i]);
            }
        }
        // Of any two inputs, one is not the query itself.
        int needed = sink.reports() ? count : Math.min(count, 2);
        for (int i = from; i < to; i++) {
            int query = RadixSort.index(sorted[i]);
            int partners = (rankOfRow[query] & Subsets.RIGHT) != 0 ? needed : 0;
            for (int input = 0; input < partners; input++) {
                if (inputs[input] != query) {
                    sink.pair(inputs[input], query);
                }
            }
            context.step(1L + partners);
        }
    }
}
