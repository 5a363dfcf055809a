package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.classic.Sweep;
import dev.rangebox.batch.distance.ClosestPair;
import dev.rangebox.batch.distance.TreeEdges;
import dev.rangebox.batch.dominance.OfflineDominance;
import dev.rangebox.batch.dominance.StaircaseMerge;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankReduction;
import dev.rangebox.batch.problem.Subsets;
import dev.rangebox.batch.problem.Tuning;
import dev.rangebox.sort.RadixSort;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The bounds of section 4, by counting steps on inputs that no filter can thin out. */
class CostTest {
    private static final int FEW = 1 << 12;
    private static final int MANY = 1 << 16;

    private static Subsets all(PointSet points) {
        return Subsets.of(points.size(), row -> true, row -> true);
    }

    private static Subsets halves(PointSet points) {
        return Subsets.of(points.size(), row -> row % 2 == 0, row -> row % 2 == 1);
    }

    private static long pairs(CallContext context, PointSet points) {
        long[] pairs = {0};
        new OfflineDominance(context).solve(points, all(points), PairSink.pairs((a, b) -> ++pairs[0] > 0));
        return pairs[0];
    }

    /** At both sizes, the steps are at most {@code constant} n lg^logs n. */
    private static void assertBound(
            Method method,
            Inputs shape,
            int dimensions,
            double constant,
            int logs,
            BiConsumer<CallContext, PointSet> work) {
        for (int size : new int[] {FEW, MANY}) {
            CallContext context = Inputs.context(method, size);
            work.accept(context, shape.pointSet(size, dimensions));
            double measured = context.steps() / (size * Math.pow(RadixSort.bits(size - 1), logs));
            assertTrue(
                    measured <= constant, measured + " on " + size + " " + shape + " points in " + dimensions + "-d");
        }
    }

    @ParameterizedTest
    @CsvSource({
        // Theorem 4.4, Theorem 4.5 and Corollary 4.6.
        "PAPER, 3, 90, 0",
        "PAPER, 4, 28, 1",
        "PAPER, 5, 3, 2",
        "DIVIDE_AND_CONQUER, 2, 6, 1",
        "DIVIDE_AND_CONQUER, 3, 10, 1",
        "DIVIDE_AND_CONQUER, 4, 1.2, 2"
    })
    void reportingFewPairs(Method method, int dimensions, double constant, int logs) {
        assertBound(method, Inputs.SLAB, dimensions, constant, logs, CostTest::pairs);
        assertBound(method, Inputs.STAIRS, dimensions, constant, logs, CostTest::pairs);
    }

    /**
     * Ceilings cannot tell the methods apart, since on most inputs the classic one takes fewer steps at any size that can be
     * run. On the wall it pays its whole bound, so there the growth of the steps for a point does.
     */
    @ParameterizedTest
    @CsvSource({"3, 1.28", "4, 1.4", "5, 2.3"})
    void thePapersMethodGrowsMoreSlowlyThanTheClassicOne(int dimensions, double limit) {
        double paper = growthOnTheWall(Method.PAPER, dimensions);
        double classic = growthOnTheWall(Method.DIVIDE_AND_CONQUER, dimensions);
        assertTrue(paper < limit && classic > limit, paper + " for the paper, and " + classic);
    }

    /** From 2^14 to 2^18 points, over which lg n grows by 1.29. */
    private static double growthOnTheWall(Method method, int dimensions) {
        double[] steps = IntStream.of(1 << 14, 1 << 18)
                .mapToDouble(size -> {
                    CallContext context = Inputs.context(method, size);
                    assertTrue(pairs(context, Inputs.WALL.pointSet(size, dimensions)) < size);
                    return (double) context.steps() / size;
                })
                .toArray();
        return steps[1] / steps[0];
    }

    /** Two parallel planes. No few points beat a fair share of the others, so the filters leave the work to the method. */
    @ParameterizedTest
    @EnumSource(names = {"DIVIDE_AND_CONQUER", "PAPER"})
    void emptinessTakesNoMoreStepsForMorePairs(Method method) {
        PointSet apart = twoPlanes(1L << 26);
        long[] pairs = {0};
        new OfflineDominance(Inputs.context(method, 1))
                .solve(apart, halves(apart), PairSink.pairs((a, b) -> ++pairs[0] > 0));
        assertTrue(pairs[0] > 20 * MANY, pairs[0] + " pairs");
        long few = stepsOfEmptiness(method, twoPlanes(1L << 22));
        for (PointSet points : List.of(apart, twoPlanes(1L << 28), twoPlanes(1L << 30))) {
            long many = stepsOfEmptiness(method, points);
            assertTrue(many <= 1.25 * few, few + " steps, and with more pairs " + many);
        }
    }

    private static long stepsOfEmptiness(Method method, PointSet points) {
        CallContext context = Inputs.context(method, 1);
        assertTrue(new OfflineDominance(context).dominating(points, halves(points)).length > 0);
        return context.steps();
    }

    /** Points of a plane in 4-d, with the odd rows moved up on every axis. */
    private static PointSet twoPlanes(long gap) {
        PointSet plane = Inputs.PLANE.pointSet(MANY, 4);
        long[][] columns = new long[4][MANY];
        for (int axis = 0; axis < columns.length; axis++) {
            for (int row = 0; row < MANY; row++) {
                columns[axis][row] = plane.column(axis).key(row) + (row % 2) * gap;
            }
        }
        return Points.ofLongs(columns).set;
    }

    /** (lg n / lg K)² is what the collective point location costs a point, and must stay within O(lg n). */
    @Test
    void theSpacingOfTheSampleGrowsAsThePaperSetsIt() {
        for (int bits = 8; bits <= 29; bits++) {
            int spacingBits = Integer.numberOfTrailingZeros(Tuning.DEFAULT.spacing(1 << bits));
            assertTrue(
                    spacingBits * spacingBits >= 2 * bits && (spacingBits - 1) * (spacingBits - 1) < 2 * (bits + 1),
                    "K = 2^" + spacingBits + " at n = 2^" + bits);
        }
    }

    /** The tree has lg (n / K) levels, and Theorem 4.5 allows O(1) steps a point on each, across a change of K too. */
    @Test
    void eachLevelOfTheFourDimensionalTreeCostsTheSame() {
        double few = stepsForEachPointAndLevel(FEW);
        double many = stepsForEachPointAndLevel(1 << 18);
        assertTrue(many <= 1.3 * few, few + " steps, and then " + many);
    }

    private static double stepsForEachPointAndLevel(int size) {
        CallContext context = Inputs.context(Method.PAPER, size);
        pairs(context, Inputs.SLAB.pointSet(size, 4));
        return (double) context.steps() / size / RadixSort.bits(size / Tuning.DEFAULT.spacing(2 * size));
    }

    @Test
    void enclosureCostsWhatDominanceDoesOnTwiceTheAxes() {
        assertBound(Method.PAPER, Inputs.SLAB, 4, 28, 1, (context, points) -> {
            PointSet min = PointSet.of(points.size(), points.column(0), points.column(1));
            PointSet max = PointSet.of(
                    points.size(), points.column(2).reversed(), points.column(3).reversed());
            assertTrue(pairs(context, PointSet.ofBoxes(min, max)) > 0);
        });
    }

    /** With hundreds of pairs for each point nearly every query is bad, twice, and the fallback has to be O(k) too. */
    @ParameterizedTest
    @CsvSource({"PAPER, 3", "PAPER, 4", "DIVIDE_AND_CONQUER, 3", "DIVIDE_AND_CONQUER, 4"})
    void eachFurtherPairCostsAFewSteps(Method method, int dimensions) {
        CallContext sparse = Inputs.context(method, 1);
        CallContext dense = Inputs.context(method, 1);
        long further = pairs(dense, Inputs.UNIFORM.pointSet(10_000, dimensions))
                - pairs(sparse, Inputs.PLANE.pointSet(10_000, dimensions));
        assertTrue(further > 5_000_000);
        assertTrue(dense.steps() - sparse.steps() < 2 * further, dense.steps() + " steps for " + further + " pairs");
    }

    @Test
    void theSweepAloneTakesOneStepForEachPair() {
        Problem problem = Inputs.SLAB.problem(MANY, 3, 12);
        CallContext context = Inputs.context(Method.DIVIDE_AND_CONQUER, 0);
        long[] pairs = {0};
        new Sweep(context).solve(problem, PairSink.pairs((a, b) -> ++pairs[0] > 0));
        assertTrue(pairs[0] > 10 * MANY, pairs[0] + " pairs");
        assertTrue(context.steps() <= pairs[0] + MANY * (RadixSort.bits(MANY) + 3L), context.steps() + " steps");
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 2, 4, 0", "AUTO, 3, 5, 0", "AUTO, 4, 1, 2", "PAPER, 3, 75, 0", "PAPER, 4, 26, 1"})
    void aSkylineOfAllThePoints(Method method, int dimensions, double constant, int logs) {
        assertBound(
                method,
                Inputs.PLANE,
                dimensions,
                constant,
                logs,
                (context, points) -> new OfflineDominance(context).minima(points));
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "DIAGONAL"})
    void aSmallSkylineTakesLinearTime(Inputs shape) {
        assertBound(Method.AUTO, shape, 4, 15, 0, (context, points) -> new OfflineDominance(context).minima(points));
    }

    @ParameterizedTest
    @EnumSource(names = {"PLANE", "STAIRS"})
    void theStaircaseTestTakesOneLogarithmAndNoRandomness(Inputs shape) {
        assertBound(Method.PAPER, shape, 4, 4, 1, (context, points) -> {
            PairSink first = PairSink.first();
            Problem problem = RankReduction.of(context, points, halves(points), first);
            assertTrue(PairSink.completes(() -> StaircaseMerge.findAny(context, problem, first)));
        });
        CallContext used = Inputs.context(Method.PAPER, 7);
        PointSet points = Inputs.SLAB.pointSet(4 * FEW, 4);
        assertFalse(new OfflineDominance(used).solve(points, halves(points), PairSink.first()));
        assertEquals(Inputs.context(Method.PAPER, 7).random.nextLong(), used.random.nextLong());
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "DIAGONAL", "PLANE"})
    void distances(Inputs shape) {
        assertBound(
                Method.AUTO,
                shape,
                4,
                40,
                0,
                (context, points) -> new ClosestPair(context, points, halves(points)).lowest(false));
        assertBound(Method.PAPER, shape, 3, 20, 1, TreeEdges::of);
        assertBound(Method.AUTO, shape, 3, 20, 1, TreeEdges::of);
    }

    /** Two parallel planes, where every point has a great many others at almost the least distance. */
    @ParameterizedTest
    @EnumSource(names = {"DIVIDE_AND_CONQUER", "PAPER"})
    void aClosestPairBetweenFacingPlanes(Method method) {
        assertBound(method, Inputs.PLANE, 4, 20, 1, (context, plane) -> {
            long[][] columns = new long[4][plane.size()];
            for (int axis = 0; axis < columns.length; axis++) {
                for (int row = 0; row < plane.size(); row++) {
                    columns[axis][row] = plane.column(axis).key(row) + (row % 2) * (1L << 33);
                }
            }
            PointSet points = Points.ofLongs(columns).set;
            assertTrue(new ClosestPair(context, points, halves(points))
                    .lowest(false)
                    .isPresent());
        });
    }
}
