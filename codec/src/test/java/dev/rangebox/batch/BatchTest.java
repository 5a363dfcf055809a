package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.problem.Tuning;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the public interface promises beyond right answers on random points. */
class BatchTest {
    private static boolean all(int row) {
        return row >= 0;
    }

    private static boolean even(int row) {
        return row % 2 == 0;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void enclosurePairsMatchBruteForce(int axes) {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed * 1_000_003L + axes);
            int size = seed < 2 ? seed : random.nextInt(200);
            long[][] mins = new long[axes][];
            long[][] maxes = new long[axes][];
            for (int axis = 0; axis < axes; axis++) {
                mins[axis] = random.longs(size, 0, 6)
                        .map(v -> v == 0 ? Long.MIN_VALUE : v)
                        .toArray();
                maxes[axis] = random.longs(size, 5, 10)
                        .map(v -> v == 9 ? Long.MAX_VALUE : v)
                        .toArray();
            }
            IntPredicate outer = seed % 2 == 0 ? BatchTest::all : BatchTest::even;
            List<Integer> expected = IntStream.range(0, size * size)
                    .filter(pair -> pair / size != pair % size && outer.test(pair / size))
                    .filter(pair -> IntStream.range(0, axes)
                            .allMatch(axis -> mins[axis][pair / size] <= mins[axis][pair % size]
                                    && maxes[axis][pair / size] >= maxes[axis][pair % size]))
                    .boxed()
                    .toList();
            for (Method method : Method.values()) {
                List<Integer> found = new ArrayList<>();
                new Batch(method, seed, () -> {}, new Tuning(2, 16, 1, 4, 8, 8, 60))
                        .enclosurePairs(
                                Points.ofLongs(mins),
                                Points.ofLongs(maxes),
                                outer,
                                BatchTest::all,
                                (a, b) -> found.add(a * size + b));
                found.sort(null);
                assertEquals(expected, found, method + ", seed " + seed);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aConsumerThatSaysStopIsNotCalledAgain(Method method) {
        List<Points> inputs = List.of(
                Inputs.UNIFORM.points(5000, 2),
                Inputs.UNIFORM.points(5000, 3),
                Inputs.UNIFORM.points(5000, 4),
                Points.ofLongs(new long[5000], new long[5000]));
        for (Points points : inputs) {
            for (int wanted : new int[] {1, 2, 300_000}) {
                int[] calls = {0};
                assertFalse(new Batch()
                        .withMethod(method)
                        .dominancePairs(points, BatchTest::all, BatchTest::all, (a, b) -> ++calls[0] < wanted));
                assertEquals(wanted, calls[0]);
            }
        }
    }

    @Test
    void aSeedFixesTheOrderOfPairsAndChangesNoAnswer() {
        Points points = Inputs.SLAB.points(6000, 4);
        Batch batch = new Batch().withMethod(Method.PAPER);
        List<Integer> first = pairs(batch.withSeed(1), points);
        List<Integer> second = pairs(batch.withSeed(2), points);
        assertEquals(first, pairs(batch.withSeed(1), points));
        assertFalse(first.equals(second));
        first.sort(null);
        second.sort(null);
        assertEquals(first, second);
        assertArrayEquals(batch.withSeed(1).minima(points), batch.withSeed(2).minima(points));
        assertEquals(
                batch.withSeed(1).closestPair(points, BatchTest::even, BatchTest::all),
                batch.withSeed(2).closestPair(points, BatchTest::even, BatchTest::all));
    }

    private static List<Integer> pairs(Batch batch, Points points) {
        List<Integer> pairs = new ArrayList<>();
        batch.dominancePairs(points, BatchTest::all, BatchTest::all, (a, b) -> pairs.add(a * points.size() + b));
        return pairs;
    }

    @ParameterizedTest
    @EnumSource
    void everyCallCanBeCancelledAlongItsWay(Method method) {
        Points points = Inputs.PLANE.points(40_000, 4);
        List<Consumer<Batch>> calls = List.of(
                batch -> batch.minima(points),
                batch -> batch.dominancePairs(points, BatchTest::all, BatchTest::all, (a, b) -> true),
                batch -> batch.dominating(points, BatchTest::all, BatchTest::all),
                batch -> batch.anyDominance(points, BatchTest::all, BatchTest::all),
                batch -> batch.closestPair(points, BatchTest::all, BatchTest::all),
                batch -> batch.spanningTree(points));
        for (Consumer<Batch> call : calls) {
            CancellationException cancelled = new CancellationException();
            int[] checks = {0};
            Batch batch = new Batch().withMethod(method).withCancellation(() -> {
                if (++checks[0] == 6) {
                    throw cancelled;
                }
            });
            assertSame(cancelled, assertThrows(CancellationException.class, () -> call.accept(batch)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFloodOfPairsIsCheckedForCancellationToo(Method method) {
        for (Points points : List.of(
                Inputs.DIAGONAL.points(4000, 3), Inputs.UNIFORM.points(4000, 2), Points.ofLongs(new long[2000]))) {
            int[] sinceCheck = {0};
            int[] longest = {0};
            new Batch()
                    .withMethod(method)
                    .withCancellation(() -> sinceCheck[0] = 0)
                    .dominancePairs(points, BatchTest::all, BatchTest::all, (a, b) -> {
                        longest[0] = Math.max(longest[0], ++sinceCheck[0]);
                        return true;
                    });
            assertTrue(longest[0] <= 65_536 + points.size(), longest[0] + " pairs between two checks");
        }
    }

    @Test
    void distancesAreExactAcrossAllOfTheLongs() {
        Points points = Points.ofLongs(new long[] {Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE - 1});
        BigInteger span = BigInteger.TWO.pow(64).subtract(BigInteger.ONE);
        assertEquals(
                Optional.of(new Edge(0, 2, span.subtract(BigInteger.ONE))),
                new Batch().closestPair(points, row -> row == 0, BatchTest::all));
        assertEquals(span, new Batch().spanningTree(points).weight());
    }

    @Test
    void infinitiesAndZerosCompareAsNumbers() {
        double infinity = Double.POSITIVE_INFINITY;
        double[] xs = new double[1000];
        double[] ys = new double[1000];
        Arrays.setAll(xs, row -> row < 4 ? new double[] {0.0, -0.0, -infinity, infinity}[row] : row);
        Arrays.setAll(ys, row -> row < 4 ? new double[] {-0.0, 0.0, infinity, -infinity}[row] : infinity);
        assertArrayEquals(new int[] {0, 1, 2, 3}, new Batch().minima(Points.ofDoubles(xs, ys)));
    }

    @Test
    void badInputIsRefusedByName() {
        Batch batch = new Batch();
        long[] two = {1, 2};
        Points plane = Points.ofLongs(two, two);
        Points five = Points.ofLongs(two, two, two, two, two);
        Points infinite = Points.ofDoubles(new double[] {0, Double.NEGATIVE_INFINITY});
        refused("column 1 holds NaN in row 0", () -> Points.ofDoubles(new double[1], new double[] {Double.NaN}));
        refused("column 0 has 2 values, but there are 3", () -> Points.ofLongs(two, new long[3]));
        refused("1 to 8 columns, not 0", () -> Points.of(0));
        refused("1 to 8 columns, not 9", () -> Points.ofLongs(new long[9][1]));
        refused("not -1", () -> Points.of(-1, Column.ofLongs(two)));
        refused("not -1", () -> batch.workingBytes(Task.MAXIMA, -1, 2));
        refused(
                "but max has 2 rows of 5",
                () -> batch.enclosurePairs(plane, five, BatchTest::all, BatchTest::all, (a, b) -> true));
        refused(
                "1 to 4 axes, not 5",
                () -> batch.enclosurePairs(five, five, BatchTest::all, BatchTest::all, (a, b) -> true));
        refused("column 0 is infinite in row 1", () -> batch.closestPair(infinite, BatchTest::all, BatchTest::all));
        refused("column 0 is infinite in row 1", () -> batch.spanningTree(infinite));
    }

    private static void refused(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
