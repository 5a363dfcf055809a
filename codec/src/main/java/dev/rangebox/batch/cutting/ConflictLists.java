package dev.rangebox.batch.cutting;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Breaks a 3-d problem into one for each cell of a {@link RandomizedCutting}: its conflict list against its queries.
 *
 * <p>The lists have O(n) entries in expectation (Lemma 4.3). An entry is kept only if it is below the upper corner of
 * the cell's queries. So that memory is O(n) for certain, the cells are solved whenever a bounded number of entries is
 * held, which nearly always means once.
 */
public final class ConflictLists {
    /** In place of a cell: the point takes no part. */
    static final int OUTSIDE = -1;

    /** The most list entries held for each input. */
    public static final int ENTRIES_FOR_EACH_INPUT = 4;

    private final CallContext context;
    private final Problem problem;
    private final RandomizedCutting cutting;
    private final int[] cells;
    private final int[] xs;
    private final int[] ys;
    private final int[] zs;
    private final int[] queryStarts;

    /** The positions of the queries, cell by cell. */
    private final int[] queries;

    /** For each cell, the greatest x, y and z of its queries. */
    private final int[] corners;

    /** A cell in the high half, and an input of its list in the low half. */
    private long[] entries = {};

    private int held;

    /** @param cells for each position of the problem, the cell that holds its point, or OUTSIDE */
    ConflictLists(CallContext context, Problem problem, RandomizedCutting cutting, int[] cells) {
        this.context = context;
        this.problem = problem;
        this.cutting = cutting;
        this.cells = cells;
        this.xs = problem.ranks(0);
        this.ys = problem.ranks(1);
        this.zs = problem.ranks(2);
        this.queryStarts = new int[cutting.cells() + 1];
        this.corners = new int[3 * cutting.cells()];
        this.queries = groupQueries();
    }

    void solveEach(DominanceSolver solver, PairSink sink) {
        if (queries.length == 0) {
            return;
        }
        int[] found = new int[cutting.cells() + 1];
        int budget = Math.max(found.length, ENTRIES_FOR_EACH_INPUT * problem.inputs());
        for (int input = problem.inputFrom(); input < problem.inputTo(); input++) {
            int x = xs[input];
            int y = ys[input];
            int z = zs[input];
            int count = cells[input] == OUTSIDE ? 0 : cutting.conflicts(cells[input], x, y, z, found);
            if (held + count > budget) {
                solveHeld(solver, sink);
            }
            if (held + count > entries.length) {
                entries = Arrays.copyOf(entries, (int) Math.min(budget, 2L * (held + count) + Long.SIZE));
            }
            for (int i = 0; i < count; i++) {
                int at = 3 * found[i];
                entries[held] = (long) found[i] << Integer.SIZE | input;
                held += ((x - corners[at]) & (y - corners[at + 1]) & (z - corners[at + 2])) >>> 31;
            }
            context.step(1L + count);
        }
        solveHeld(solver, sink);
    }

    private void solveHeld(DominanceSolver solver, PairSink sink) {
        int[] starts = new int[cutting.cells() + 1];
        for (int i = 0; i < held; i++) {
            starts[(int) (entries[i] >>> Integer.SIZE)]++;
        }
        RadixSort.accumulate(starts);
        int[] lists = new int[held];
        for (int i = 0; i < held; i++) {
            lists[--starts[(int) (entries[i] >>> Integer.SIZE)]] = (int) entries[i];
        }
        held = 0;
        for (int cell = 0; cell < cutting.cells(); cell++) {
            if (starts[cell] < starts[cell + 1]) {
                Problem part = problem.select(
                        lists, starts[cell], starts[cell + 1], queries, queryStarts[cell], queryStarts[cell + 1]);
                context.step(part.size());
                solver.solve(part, sink);
            }
        }
    }

    private int[] groupQueries() {
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            if (cells[query] != OUTSIDE) {
                int at = 3 * cells[query];
                queryStarts[cells[query]]++;
                corners[at] = Math.max(corners[at], xs[query]);
                corners[at + 1] = Math.max(corners[at + 1], ys[query]);
                corners[at + 2] = Math.max(corners[at + 2], zs[query]);
            }
        }
        RadixSort.accumulate(queryStarts);
        int[] grouped = new int[queryStarts[cutting.cells()]];
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            if (cells[query] != OUTSIDE) {
                grouped[--queryStarts[cells[query]]] = query;
            }
        }
        context.step(problem.queries());
        return grouped;
    }
}
