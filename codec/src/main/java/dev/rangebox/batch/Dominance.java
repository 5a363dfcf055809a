package dev.rangebox.batch;

/** The dominance questions about {@link Points}: each goes to the run's method, most by way of rank space. */
final class Dominance {
    private final Run run;
    private final Solver solver;

    Dominance(Run run) {
        this.run = run;
        this.solver = DivideAndConquer.of(run);
    }

    /** Returns false if the answers stopped it. */
    boolean solve(Points points, Sides sides, Answers answers) {
        if (sides.isEitherEmpty()) {
            return true;
        }
        // The paper's own algorithms start at three axes, and its yes-or-no test at four.
        int mostSwept = run.method == Method.PAPER && !answers.firstOnly() ? 2 : 3;
        if (!answers.reports() && points.dimensions() <= mostSwept) {
            return Answers.completes(() -> KeySweep.mark(run, points, sides, answers));
        }
        return Answers.completes(() -> solver.solve(RankSpace.of(run, points, sides, answers), answers));
    }

    int[] dominating(Points points, Sides sides) {
        return Sides.select(sides.right(), marks(points, sides, false), true);
    }

    /** Corollary 4.7: a point is minimal if its emptiness query against all of the points finds nothing. */
    int[] minima(Points points) {
        int[] rows = Champion.survivors(run, points);
        return Sides.select(rows, marks(points, new Sides(rows, rows, rows), true), false);
    }

    private boolean[] marks(Points points, Sides sides, boolean sameSet) {
        boolean[] marks = new boolean[points.size()];
        solve(points, Sieve.survivors(run, points, sides, marks), Answers.marks(marks, sameSet));
        return marks;
    }
}
