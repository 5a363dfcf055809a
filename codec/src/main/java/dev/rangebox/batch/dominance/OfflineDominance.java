package dev.rangebox.batch.dominance;

import dev.rangebox.batch.classic.DivideAndConquer;
import dev.rangebox.batch.classic.KeySweep;
import dev.rangebox.batch.classic.Partitioner;
import dev.rangebox.batch.classic.WordMasks;
import dev.rangebox.batch.cutting.Cutting3d;
import dev.rangebox.batch.cutting.Cutting4d;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.RankReduction;
import dev.rangebox.batch.problem.Subsets;

/** The dominance questions about a {@link PointSet}: each goes to the call's method, most by way of rank space. */
public final class OfflineDominance {
    private final CallContext context;
    private final DominanceSolver solver;

    public OfflineDominance(CallContext context) {
        this.context = context;
        this.solver = solverFor(context);
    }

    private static DominanceSolver solverFor(CallContext context) {
        Partitioner partitioner = new Partitioner(context);
        WordMasks masks = new WordMasks(context);
        DominanceSolver classic = DivideAndConquer.classic(context, partitioner, masks);
        if (!context.byPaper) {
            return classic;
        }
        DominanceSolver three = new Cutting3d(context, masks, classic);
        DominanceSolver four = new Cutting4d(context, partitioner, masks, classic, three);
        return DivideAndConquer.downToFourAxes(partitioner, masks, (problem, sink) -> {
            if (problem.dimensions() < 4) {
                (problem.dimensions() == 3 && !sink.firstOnly() ? three : classic).solve(problem, sink);
            } else if (sink.firstOnly()) {
                StaircaseMerge.findAny(context, problem, sink);
            } else {
                four.solve(problem, sink);
            }
        });
    }

    /** Returns false if the sink stopped it. */
    public boolean solve(PointSet points, Subsets subsets, PairSink sink) {
        if (subsets.isEitherEmpty()) {
            return true;
        }
        // The paper's own algorithms start at three axes, and its yes-or-no test at four.
        int mostSwept = context.byPaper && !sink.firstOnly() ? 2 : 3;
        if (!sink.reports() && points.dimensions() <= mostSwept) {
            return PairSink.completes(() -> KeySweep.mark(context, points, subsets, sink));
        }
        return PairSink.completes(() -> solver.solve(RankReduction.of(context, points, subsets, sink), sink));
    }

    public int[] dominating(PointSet points, Subsets subsets) {
        return Subsets.select(subsets.right(), marks(points, subsets, false), true);
    }

    /** Corollary 4.7: a point is minimal if its emptiness query against all of the points finds nothing. */
    public int[] minima(PointSet points) {
        int[] rows = StrongestPointFilter.survivors(context, points);
        return Subsets.select(rows, marks(points, new Subsets(rows, rows, rows), true), false);
    }

    private boolean[] marks(PointSet points, Subsets subsets, boolean sameSet) {
        boolean[] marks = new boolean[points.size()];
        solve(points, PivotFilter.survivors(context, points, subsets, marks), PairSink.marks(marks, sameSet));
        return marks;
    }
}
