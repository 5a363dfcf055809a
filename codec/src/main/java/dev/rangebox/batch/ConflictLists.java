package dev.rangebox.batch;

/**
 * Breaks a 3-d problem into one for each cell of a {@link ShallowCutting}: its conflict list against its queries.
 *
 * <p>The lists have O(n) entries in expectation (Lemma 4.3). So that memory is O(n) for certain, they are filled a
 * bounded number of entries at a time, which nearly always means all at once.
 */
final class ConflictLists {
    /** In place of a cell: the point takes no part. */
    static final int OUTSIDE = -1;

    /** The most list entries held for each input. */
    static final int ENTRIES_FOR_EACH_INPUT = 6;

    private final Run run;
    private final Problem problem;
    private final ShallowCutting cutting;
    private final int[] cells;
    private final int[] found;
    private final int[] listSizes;
    private final int[] queryStarts;

    /** @param cells for each position of the problem, the cell that holds its point, or OUTSIDE */
    ConflictLists(Run run, Problem problem, ShallowCutting cutting, int[] cells) {
        this.run = run;
        this.problem = problem;
        this.cutting = cutting;
        this.cells = cells;
        this.found = new int[cutting.cells()];
        this.listSizes = new int[cutting.cells()];
        this.queryStarts = new int[cutting.cells() + 1];
    }

    void solveEach(Solver solver, Answers answers) {
        int[] queries = groupQueries();
        if (queries.length == 0) {
            return;
        }
        search((input, cell) -> listSizes[cell] += queryStarts[cell + 1] > queryStarts[cell] ? 1 : 0);
        long budget = (long) ENTRIES_FOR_EACH_INPUT * problem.inputs();
        int first = 0;
        while (first < listSizes.length) {
            int end = first;
            long total = 0;
            for (; end < listSizes.length && total + listSizes[end] <= budget; end++) {
                total += listSizes[end];
            }
            if (total > 0) {
                solveCells(first, end, queries, solver, answers);
            }
            first = end;
        }
    }

    private void solveCells(int first, int end, int[] queries, Solver solver, Answers answers) {
        int[] ends = new int[end - first + 1];
        for (int cell = first; cell < end; cell++) {
            ends[cell - first + 1] = ends[cell - first] + listSizes[cell];
        }
        int[] entries = new int[ends[end - first]];
        search((input, cell) -> {
            if (cell >= first && cell < end && listSizes[cell] > 0) {
                entries[ends[cell - first]++] = input;
            }
        });
        for (int cell = first; cell < end; cell++) {
            if (listSizes[cell] > 0) {
                int to = ends[cell - first];
                Problem part = problem.select(
                        entries, to - listSizes[cell], to, queries, queryStarts[cell], queryStarts[cell + 1]);
                run.step(part.size());
                solver.solve(part, answers);
            }
        }
    }

    private void search(WideRangeTree.Hits hits) {
        int[] xs = problem.ranks(0);
        int[] ys = problem.ranks(1);
        int[] zs = problem.ranks(2);
        for (int input = problem.inputFrom(); input < problem.inputTo(); input++) {
            int count = cells[input] == OUTSIDE
                    ? 0
                    : cutting.conflicts(cells[input], xs[input], ys[input], zs[input], found);
            for (int i = 0; i < count; i++) {
                hits.accept(input, found[i]);
            }
            run.step(1L + count);
        }
    }

    /** The positions of the queries, cell by cell. */
    private int[] groupQueries() {
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            if (cells[query] != OUTSIDE) {
                queryStarts[cells[query]]++;
            }
        }
        for (int cell = 1; cell < queryStarts.length; cell++) {
            queryStarts[cell] += queryStarts[cell - 1];
        }
        int[] queries = new int[queryStarts[cutting.cells()]];
        for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
            if (cells[query] != OUTSIDE) {
                queries[--queryStarts[cells[query]]] = query;
            }
        }
        run.step(problem.queries());
        return queries;
    }
}
