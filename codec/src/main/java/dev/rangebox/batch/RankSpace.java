package dev.rangebox.batch;

import java.util.Arrays;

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
    private final Sides sides;
    private final int members;
    private final int[] rankOfRow;

    private RankSpace(Run run, Points points, Sides sides) {
        this.run = run;
        this.sides = sides;
        this.members = sides.members().length;
        this.rankOfRow = new int[points.size()];
    }

    /** The problem, whose ids are rows. Pairs of equal points go to {@code answers}, unless it asks for minima. */
    static Problem of(Run run, Points points, Sides sides, Answers answers) {
        int inputs = sides.left().length;
        int members = sides.members().length;
        Rows rows = new Rows(points.dimensions(), inputs + sides.right().length, 2 * members);
        System.arraycopy(sides.left(), 0, rows.ids, 0, inputs);
        System.arraycopy(sides.right(), 0, rows.ids, inputs, rows.size - inputs);
        RankSpace space = new RankSpace(run, points, sides);
        for (int axis = 0; axis < points.dimensions(); axis++) {
            int lastAxis = axis == 0 ? points.dimensions() - 1 : axis;
            long[] sorted = run.sorter.byKeys(points, axis, lastAxis, sides.members(), 0, members);
            boolean ties = space.rank(sorted, rows.ranks[axis], axis == 0);
            if (axis == 0 && ties && !answers.dropsInputs()) {
                space.answerEqual(sorted, answers);
            }
        }
        return Problem.of(rows, inputs);
    }

    /** A group of g tied rows has 2g ranks: g for the role that comes first, then g. Returns whether any rows tie. */
    private boolean rank(long[] sorted, int[] ranks, boolean queriesFirst) {
        int inputs = sides.left().length;
        boolean ties = false;
        for (int i = 0, group = 0; i < members; i++) {
            group = Sorter.tied(sorted[i]) ? group : i;
            ties |= Sorter.tied(sorted[i]);
            rankOfRow[Sorter.index(sorted[i])] = group + i;
        }
        copy(queriesFirst ? sides.right() : sides.left(), ranks, queriesFirst ? inputs : 0);
        // With no ties, the second role is one above the first, which saves a pass of scattered writes.
        for (int i = members - 1, last = i; ties && i >= 0; i--) {
            rankOfRow[Sorter.index(sorted[i])] = last + i;
            last = Sorter.tied(sorted[i]) ? last : i - 1;
        }
        int[] second = queriesFirst ? sides.left() : sides.right();
        int start = queriesFirst ? 0 : inputs;
        for (int i = 0; i < second.length; i++) {
            ranks[start + i] = rankOfRow[second[i]] + 1;
        }
        run.step(ranks.length);
        return ties;
    }

    private void copy(int[] rows, int[] ranks, int start) {
        for (int i = 0; i < rows.length; i++) {
            ranks[start + i] = rankOfRow[rows[i]];
        }
    }

    private void answerEqual(long[] sorted, Answers answers) {
        int[] equalInputs = new int[sides.left().length];
        Arrays.fill(rankOfRow, 0);
        // The ranks have been copied out, so the array can hold roles.
        sides.addRoles(rankOfRow);
        int from = 0;
        while (from < members) {
            int to = Sorter.endOfTies(sorted, from, members);
            if (to - from > 1) {
                answerGroup(sorted, from, to, equalInputs, answers);
            }
            from = to;
        }
    }

    private void answerGroup(long[] sorted, int from, int to, int[] inputs, Answers answers) {
        int count = 0;
        for (int i = from; i < to; i++) {
            if ((rankOfRow[Sorter.index(sorted[i])] & Sides.LEFT) != 0) {
                inputs[count++] = Sorter.index(sorted[i]);
            }
        }
        // Of any two inputs, one is not the query itself.
        int needed = answers.reports() ? count : Math.min(count, 2);
        for (int i = from; i < to; i++) {
            int query = Sorter.index(sorted[i]);
            int partners = (rankOfRow[query] & Sides.RIGHT) != 0 ? needed : 0;
            for (int input = 0; input < partners; input++) {
                if (inputs[input] != query) {
                    answers.pair(inputs[input], query);
                }
            }
            run.step(1L + partners);
        }
    }
}
