package dev.rangebox.batch;

/** The dominance questions about {@link Points}: each goes to rank space, and then to the run's method. */
final class Dominance {
    private final Run run;
    private final Solver solver;

    Dominance(Run run) {
        this.run = run;
        this.solver = DivideAndConquer.of(run);
    }

    /** Returns false if the answers stopped it. */
    boolean solve(Points points, Sides sides, Answers answers) {
        return sides.isEitherEmpty()
                || Answers.completes(() -> solver.solve(RankSpace.of(run, points, sides, answers), answers));
    }

    int[] dominating(Points points, Sides sides) {
        boolean[] marks = new boolean[points.size()];
        solve(points, sides, Answers.marks(marks, false));
        return select(sides.right(), marks, true);
    }

    /** Corollary 4.7: a point is minimal if its emptiness query against all of the points finds nothing. */
    int[] minima(Points points) {
        int[] open = Sieve.survivors(run, points);
        boolean[] beaten = new boolean[points.size()];
        solve(points, new Sides(open, open, open), Answers.marks(beaten, true));
        return select(open, beaten, false);
    }

    /** The rows, in their order, whose mark is as wanted. */
    static int[] select(int[] rows, boolean[] marks, boolean wanted) {
        int[] selected = new int[rows.length];
        int count = 0;
        for (int row : rows) {
            selected[count] = row;
            count += marks[row] == wanted ? 1 : 0;
        }
        return Sides.trim(selected, count);
    }
}
