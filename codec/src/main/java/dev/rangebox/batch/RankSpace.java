package dev.rangebox.batch;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Reduces two subsets of points, which may overlap, to a dominance problem without ties, in linear time.
 *
 * <p>The first axis is ranked in lexicographic order, queries before the inputs that equal them in every column. The
 * other axes put inputs before the queries that they tie with. An input is then below a query in rank space just if it
 * is at most the query and not equal to it. So no point meets itself, and the pairs of equal points, which the first
 * sort brings together, are answered here.
 */
final class RankSpace {
    private final Run run;
    private final Points points;
    private final int[] members;

    /** For each row of the points, its position among the inputs and among the queries, or -1: two ints a row. */
    private final int[] positions;

    private int inputs;
    private int queries;

    private RankSpace(Run run, Points points, IntPredicate isInput, IntPredicate isQuery) {
        this.run = run;
        this.points = points;
        this.positions = new int[2 * points.size()];
        int[] found = new int[points.size()];
        int count = 0;
        for (int row = 0; row < points.size(); row++) {
            boolean input = isInput.test(row);
            boolean query = isQuery.test(row);
            positions[2 * row] = input ? inputs++ : -1;
            positions[2 * row + 1] = query ? queries++ : -1;
            if (input || query) {
                found[count++] = row;
            }
        }
        run.step(points.size());
        this.members = count == found.length ? found : Arrays.copyOf(found, count);
    }

    /** The problem, whose ids are rows. Pairs of equal points go to {@code answers}, unless it asks for minima. */
    static Problem of(Run run, Points points, IntPredicate isInput, IntPredicate isQuery, Answers answers) {
        return new RankSpace(run, points, isInput, isQuery).rank(answers);
    }

    private Problem rank(Answers answers) {
        if (inputs == 0 || queries == 0) {
            return Problem.of(new Rows(points.dimensions(), 0), 0);
        }
        Rows rows = new Rows(points.dimensions(), inputs + queries);
        rankFirstAxis(rows, answers);
        for (int axis = 1; axis < points.dimensions(); axis++) {
            long[] sorted = run.sorter.byKeys(points, axis, axis, members, 0, members.length);
            int[] ranks = rows.ranks[axis];
            int rank = 0;
            int from = 0;
            while (from < members.length) {
                int to = Sorter.endOfTies(sorted, from, members.length);
                for (int role = 0; role < 2; role++) {
                    for (int i = from; i < to; i++) {
                        int position = positions[2 * Sorter.index(sorted[i]) + role];
                        if (position >= 0) {
                            ranks[position] = rank++;
                        }
                    }
                }
                from = to;
            }
            run.step(rows.size);
        }
        return Problem.of(rows, inputs);
    }

    /** Also lays the rows out in this order. */
    private void rankFirstAxis(Rows rows, Answers answers) {
        long[] sorted = run.sorter.byKeys(points, 0, points.dimensions() - 1, members, 0, members.length);
        int input = 0;
        int query = inputs;
        int from = 0;
        while (from < members.length) {
            int to = Sorter.endOfTies(sorted, from, members.length);
            int firstInput = input;
            int firstQuery = query;
            for (int i = from; i < to; i++) {
                query += place(rows, Sorter.index(sorted[i]), 1, query, input + query - inputs);
            }
            for (int i = from; i < to; i++) {
                input += place(rows, Sorter.index(sorted[i]), 0, input, input + query - inputs);
            }
            if (to - from > 1 && !answers.dropsInputs()) {
                answerEqual(new Problem(rows, firstInput, input, firstQuery, query, 0), answers);
            }
            from = to;
        }
        run.step(rows.size);
    }

    /** Gives the row this position and first rank if it has the role. Returns the number of positions taken. */
    private int place(Rows rows, int row, int role, int position, int rank) {
        if (positions[2 * row + role] < 0) {
            return 0;
        }
        positions[2 * row + role] = position;
        rows.ids[position] = row;
        rows.ranks[0][position] = rank;
        return 1;
    }

    private void answerEqual(Problem equal, Answers answers) {
        int[] ids = equal.rows().ids;
        // Of any two inputs, one is not the query itself.
        int inputTo = answers.reports() ? equal.inputTo() : Math.min(equal.inputTo(), equal.inputFrom() + 2);
        for (int query = equal.queryFrom(); query < equal.queryTo(); query++) {
            for (int input = equal.inputFrom(); input < inputTo; input++) {
                if (ids[input] != ids[query]) {
                    answers.pair(ids[input], ids[query]);
                }
            }
            run.step(inputTo - equal.inputFrom());
        }
    }
}
