package dev.rangebox.batch.cutting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.Inputs;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.location.Rectangles;
import dev.rangebox.batch.location.SweepPointLocation;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.DominanceSolver;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Lemma 4.3. */
class RandomizedCuttingTest {
    private static final class Cut {
        final Problem problem;
        final int[] sample;
        final RandomizedCutting cutting;
        final int[] cells;

        Cut(Problem problem, int k, long seed) {
            CallContext context = Inputs.context(Method.PAPER, seed);
            this.problem = problem;
            sample = RandomizedCutting.sample(context, problem.inputs(), k);
            cutting = new RandomizedCutting.Builder(context, problem).build(sample);
            cells = SweepPointLocation.locate(context, cutting.floors, problem.ranks(0), problem.ranks(1));
        }

        boolean covers(int at) {
            return cutting.holds(cells[at], problem.ranks(2)[at]);
        }

        int conflicts(int at, int[] found) {
            return covers(at)
                    ? cutting.conflicts(
                            cells[at], problem.ranks(0)[at], problem.ranks(1)[at], problem.ranks(2)[at], found)
                    : 0;
        }
    }

    @ParameterizedTest
    @EnumSource
    void cellsFillTheSpaceUnderTheSampleAndTheSearchFindsEveryConflict(Inputs shape) {
        for (int size : new int[] {2, 3, 40, 700}) {
            for (int k : new int[] {1, 3, 20}) {
                Cut cut = new Cut(shape.problem(size, 3), k, size + k);
                Rectangles floors = cut.cutting.floors;
                assertTrue(floors.count <= 2 * cut.sample.length + 1);
                long area = IntStream.range(0, floors.count)
                        .mapToLong(i -> (long) (floors.right[i] - floors.left[i]) * (floors.top[i] - floors.bottom[i]))
                        .sum();
                assertEquals((long) size * size, area);
                IntStream.range(0, size)
                        .filter(at -> Arrays.binarySearch(cut.sample, at) < 0)
                        .forEach(at -> checkPoint(cut, at));
            }
        }
    }

    private static void checkPoint(Cut cut, int at) {
        assertEquals(Arrays.stream(cut.sample).noneMatch(s -> Inputs.below(cut.problem, s, at)), cut.covers(at));
        Rectangles floors = cut.cutting.floors;
        int[] expected = IntStream.range(0, floors.count)
                .filter(cell -> cut.problem.ranks(0)[at] < floors.right[cell]
                        && cut.problem.ranks(1)[at] < floors.top[cell]
                        && cut.cutting.holds(cell, cut.problem.ranks(2)[at]))
                .toArray();
        int[] found = new int[floors.count + 1];
        assertArrayEquals(
                expected,
                Arrays.stream(found, 0, cut.conflicts(at, found)).sorted().toArray());
    }

    @ParameterizedTest
    @EnumSource
    void conflictListsAreShortAndLinearInAll(Inputs shape) {
        for (int size : new int[] {1 << 12, 1 << 16}) {
            Problem problem = shape.problem(size, 3);
            for (int k : new int[] {8, 64}) {
                Cut cut = new Cut(problem, k, k);
                int[] lists = new int[cut.cutting.cells()];
                int[] found = new int[lists.length + 1];
                for (int input = 0; input < problem.inputs(); input++) {
                    for (int i = cut.conflicts(input, found) - 1; i >= 0; i--) {
                        lists[found[i]]++;
                    }
                }
                var sizes = Arrays.stream(lists).summaryStatistics();
                assertTrue(sizes.getMax() <= k * RadixSort.bits(size), "(a): " + sizes);
                assertTrue(sizes.getSum() <= 7L * problem.inputs(), "(b): " + sizes);
            }
        }
    }

    /** Otherwise each cell would sort keys of lg n bits, in more than O(1) passes. */
    @ParameterizedTest
    @EnumSource(names = {"SLAB", "STAIRS"})
    void cellsGetRanksOfTheirOwnInLinearTime(Inputs shape) {
        for (int size : new int[] {1 << 10, 1 << 16}) {
            Problem problem = shape.problem(size, 3);
            Cut cut = new Cut(problem, 32, size);
            cut.cutting.leaveOutUncovered(problem, cut.cells, new boolean[size]);
            CallContext context = Inputs.context(Method.PAPER, 0);
            int[] solved = {0};
            DominanceSolver check = (cell, sink) -> {
                solved[0]++;
                for (int[] ranks : cell.rows().ranks) {
                    assertTrue(Arrays.stream(ranks).max().orElseThrow() <= 2 * cell.inputs());
                }
            };
            new ConflictLists(context, problem, cut.cutting, cut.cells)
                    .solveEach(new ConflictLists.Span(new SortedLists(problem), 0, size), check, PairSink.first());
            assertTrue(
                    solved[0] > 0 && context.steps() <= 16L * size, context.steps() + " steps for " + size + " points");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SLAB", "UNIFORM"})
    void aQueryWithFewPairsIsRarelyUncovered(Inputs shape) {
        int k = 32;
        int trials = 100;
        Problem problem = shape.problem(1000, 3);
        long[] pairs = new long[problem.size()];
        Arrays.setAll(
                pairs,
                at -> IntStream.range(0, problem.inputs())
                        .filter(input -> Inputs.below(problem, input, at))
                        .count());
        long uncovered = 0;
        double allowed = 0;
        for (int seed = 0; seed < trials; seed++) {
            Cut cut = new Cut(problem, k, seed);
            for (int query = problem.queryFrom(); query < problem.queryTo(); query++) {
                if (pairs[query] < k) {
                    uncovered += cut.covers(query) ? 0 : 1;
                    allowed += (double) pairs[query] / k;
                }
            }
        }
        assertTrue(uncovered > 0 && uncovered < 1.1 * allowed, "(c): " + uncovered + " against " + allowed);
    }
}
