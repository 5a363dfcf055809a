package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import dev.rangebox.sort.RadixSort;

/**
 * Offline dominance emptiness on one to three columns, straight from their keys.
 *
 * <p>It is {@link Sweep} with less to prepare. The points pass in lexicographic order, each of them once even if it is
 * both an input and a query, and the last column is never sorted. That is O(n) time for two columns, whose {@link
 * Staircase} has one step, and O(n lg n / lg w) for three.
 */
public final class KeySweep {
    private static final int BLOCK = 1024;

    private final CallContext context;
    private final PairSink sink;
    private final KeyColumn heights;
    private final Staircase staircase;

    /** For each row, its roles in the low bits and its rank on the staircase's axis above them. */
    private final int[] facts;

    private final long[] sorted;
    private final int size;

    private KeySweep(CallContext context, PointSet points, Subsets subsets, PairSink sink) {
        this.context = context;
        this.sink = sink;
        this.size = subsets.members().length;
        this.heights = points.column(points.dimensions() - 1);
        this.facts = new int[points.size()];
        this.staircase = new Staircase(points.dimensions() == 3 ? size : 1);
        if (points.dimensions() == 3) {
            long[] across = context.sorter.byKeys(points.columns(), 1, 1, subsets.members(), 0, size);
            for (int i = 0, rank = 0; i < size; i++) {
                rank = RadixSort.tied(across[i]) ? rank : i;
                facts[RadixSort.index(across[i])] = rank << Subsets.ROLE_BITS;
            }
        }
        subsets.addRoles(facts);
        this.sorted = context.sorter.byKeys(points.columns(), 0, points.dimensions() - 1, subsets.members(), 0, size);
    }

    /** Marks each query that is at least some other input. Where minima are asked for, an equal one does not count. */
    public static void mark(CallContext context, PointSet points, Subsets subsets, PairSink sink) {
        new KeySweep(context, points, subsets, sink).sweep();
    }

    private void sweep() {
        int[] rows = new int[Math.min(BLOCK, size)];
        int[] blockFacts = new int[rows.length];
        long[] blockHeights = new long[rows.length];
        int next = 0;
        while (next < size) {
            // Fetched in short loops of their own, the scattered rows overlap their cache misses.
            int from = next;
            int count = Math.min(BLOCK, size - from);
            for (int i = 0; i < count; i++) {
                rows[i] = RadixSort.index(sorted[from + i]);
                blockFacts[i] = facts[rows[i]];
            }
            heights.keys(rows, count, blockHeights);
            while (next < from + count) {
                int end = RadixSort.endOfTies(sorted, next, size);
                pass(next, end, blockFacts[next - from], blockHeights[next - from]);
                next = end;
            }
            context.step(next - from);
        }
    }

    /** Takes a group of equal points, given the facts of the first. */
    private void pass(int from, int to, int first, long y) {
        int x = first >>> Subsets.ROLE_BITS;
        int inputs = first & Subsets.LEFT;
        for (int i = from + 1; i < to; i++) {
            inputs += facts[RadixSort.index(sorted[i])] & Subsets.LEFT;
        }
        boolean covered = inputs > 0 ? !staircase.add(x, y) : staircase.covers(x, y);
        for (int i = from; i < to; i++) {
            int roles = i == from ? first : facts[RadixSort.index(sorted[i])];
            boolean hasEqual = inputs > (roles & Subsets.LEFT) && !sink.dropsInputs();
            if ((covered || hasEqual) && (roles & Subsets.RIGHT) != 0) {
                sink.mark(RadixSort.index(sorted[i]));
            }
        }
    }
}
