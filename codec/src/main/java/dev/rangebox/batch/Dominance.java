package dev.rangebox.batch;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The dominance questions about {@link Points}: each goes to rank space, and then to the run's method. */
final class Dominance {
    private final Run run;
    private final Solver solver;

    Dominance(Run run) {
        this.run = run;
        this.solver = DivideAndConquer.of(run);
    }

    /** Returns false if the answers stopped it. */
    boolean solve(Points points, IntPredicate left, IntPredicate right, Answers answers) {
        return Answers.completes(() -> solver.solve(RankSpace.of(run, points, left, right, answers), answers));
    }

    int[] dominating(Points points, IntPredicate left, IntPredicate right) {
        boolean[] marks = new boolean[points.size()];
        solve(points, left, right, Answers.marks(marks, false));
        return rowsWith(marks, true);
    }

    /** Corollary 4.7: a point is minimal if its emptiness query against all of the points finds nothing. */
    int[] minima(Points points) {
        boolean[] beaten = Sieve.beaten(run, points);
        IntPredicate open = row -> !beaten[row];
        solve(points, open, open, Answers.marks(beaten, true));
        return rowsWith(beaten, false);
    }

    private static int[] rowsWith(boolean[] marks, boolean wanted) {
        int count = 0;
        for (boolean mark : marks) {
            count += mark == wanted ? 1 : 0;
        }
        int[] rows = new int[count];
        for (int row = 0, found = 0; found < count; row++) {
            rows[found] = row;
            found += marks[row] == wanted ? 1 : 0;
        }
        return rows;
    }

    /** The rows that pass a test, in order. */
    static int[] rows(Points points, IntPredicate wanted) {
        return IntStream.range(0, points.size()).filter(wanted).toArray();
    }
}
