package dev.rangebox.batch.cutting;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankedRows;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Breaks a 3-d problem into one for each cell of a {@link RandomizedCutting}: its conflict list against its queries.
 *
 * <p>The lists have O(n) entries in expectation (Lemma 4.3). An entry is kept only if it is below the upper corner of
 * the cell's queries. So that memory is O(n) for certain, the cells are solved whenever a bounded number of entries is
 * held, which nearly always means once.
 *
 * <p>One scan of the {@link SortedLists} ranks every cell's points within the cell, so that its keys have only as many
 * bits as the length of its list. Queries that no input separates share a rank, which changes no pair.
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

    /** A cell in the high half, and in the low half an input of its list, or later its slot in the lists. */
    private long[] entries = {};

    private int held;

    /** For each input, counted from the first, where its entries start. */
    private final int[] entryStarts;

    /** The range of the sorted lists that holds the problem's points, and perhaps others. */
    record Span(SortedLists lists, int from, int to) {}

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
        this.entryStarts = new int[problem.inputs() + 1];
    }

    void solveEach(Span span, DominanceSolver solver, PairSink sink) {
        if (queries.length == 0) {
            return;
        }
        int[] found = new int[cutting.cells() + 1];
        int budget = Math.max(found.length, ENTRIES_FOR_EACH_INPUT * problem.inputs());
        int first = problem.inputFrom();
        for (int input = first; input < problem.inputTo(); input++) {
            int x = xs[input];
            int y = ys[input];
            int z = zs[input];
            int count = cells[input] == OUTSIDE ? 0 : cutting.conflicts(cells[input], x, y, z, found);
            if (held + count > budget) {
                solveHeld(first, input, span, solver, sink);
                first = input;
            }
            entryStarts[input - problem.inputFrom()] = held;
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
        solveHeld(first, problem.inputTo(), span, solver, sink);
    }

    /** Solves each cell for the entries that are held, which are those of a range of inputs. */
    private void solveHeld(int firstInput, int endInput, Span span, DominanceSolver solver, PairSink sink) {
        entryStarts[endInput - problem.inputFrom()] = held;
        int[] starts = new int[cutting.cells() + 1];
        for (int i = 0; i < held; i++) {
            starts[cellOf(entries[i])]++;
        }
        RadixSort.accumulate(starts);
        RankedRows lists = new RankedRows(SortedLists.AXES, held);
        for (int i = 0; i < held; i++) {
            int slot = --starts[cellOf(entries[i])];
            lists.ids[slot] = problem.rows().ids[(int) entries[i]];
            entries[i] += slot - (int) entries[i];
        }
        held = 0;
        int[][] queryRanks = new int[SortedLists.AXES][problem.queries()];
        for (int axis = 0; axis < SortedLists.AXES; axis++) {
            rankInCells(firstInput, endInput, span, axis, lists.ranks[axis], queryRanks[axis]);
        }
        for (int cell = 0; cell < cutting.cells(); cell++) {
            if (starts[cell] < starts[cell + 1]) {
                solver.solve(cellProblem(cell, lists, starts[cell], starts[cell + 1] - starts[cell], queryRanks), sink);
            }
        }
    }

    private static int cellOf(long entry) {
        return (int) (entry >>> Integer.SIZE);
    }

    /** Inputs get the odd ranks of their cell, and queries the even ones between them. */
    private void rankInCells(int firstInput, int endInput, Span span, int axis, int[] listRanks, int[] queryRanks) {
        int[] passed = new int[cutting.cells()];
        int[] positions = span.lists().positions[axis];
        for (int i = span.from(); i < span.to(); i++) {
            int at = positions[i];
            if (at >= firstInput && at < endInput) {
                int input = at - problem.inputFrom();
                for (int entry = entryStarts[input]; entry < entryStarts[input + 1]; entry++) {
                    listRanks[(int) entries[entry]] = 2 * passed[cellOf(entries[entry])]++ + 1;
                }
            } else if (at >= problem.queryFrom() && at < problem.queryTo() && cells[at] != OUTSIDE) {
                queryRanks[at - problem.queryFrom()] = 2 * passed[cells[at]];
            }
        }
        context.step((long) span.to() - span.from() + listRanks.length);
    }

    private Problem cellProblem(int cell, RankedRows lists, int start, int inputs, int[][] queryRanks) {
        int size = inputs + queryStarts[cell + 1] - queryStarts[cell];
        RankedRows rows = new RankedRows(SortedLists.AXES, size, 2 * inputs + 1);
        System.arraycopy(lists.ids, start, rows.ids, 0, inputs);
        for (int axis = 0; axis < SortedLists.AXES; axis++) {
            System.arraycopy(lists.ranks[axis], start, rows.ranks[axis], 0, inputs);
        }
        for (int row = inputs; row < size; row++) {
            int query = queries[queryStarts[cell] + row - inputs];
            rows.ids[row] = problem.rows().ids[query];
            for (int axis = 0; axis < SortedLists.AXES; axis++) {
                rows.ranks[axis][row] = queryRanks[axis][query - problem.queryFrom()];
            }
        }
        context.step(size);
        return Problem.of(rows, inputs);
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
