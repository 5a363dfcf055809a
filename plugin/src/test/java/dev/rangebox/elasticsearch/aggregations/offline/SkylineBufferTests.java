package dev.rangebox.elasticsearch.aggregations.offline;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.common.unit.ByteSizeValue;
import org.elasticsearch.tasks.TaskCancelledException;
import org.elasticsearch.test.ESTestCase;

/** A shard's skyline over many batches. */
public class SkylineBufferTests extends ESTestCase {
    private static OfflineParameters skyline(int axes, int firstMax) {
        List<String> fields =
                IntStream.range(0, axes).mapToObj(axis -> "f" + axis).toList();
        return new OfflineParameters(Operation.SKYLINE, fields, firstMax, null, null, 100, 1);
    }

    private static SkylineBuffer run(
            OfflineParameters parameters, BreakerBudget budget, int count, IntFunction<long[]> points) {
        SkylineBuffer buffer = new SkylineBuffer(parameters, budget);
        for (int doc = 0; doc < count; doc++) {
            buffer.add(points.apply(doc), doc, 0);
        }
        buffer.finish();
        return buffer;
    }

    private static boolean beats(long[] a, long[] b, int firstMax) {
        int best = 0;
        for (int axis = 0; axis < a.length; axis++) {
            int order = axis < firstMax ? Long.compare(a[axis], b[axis]) : Long.compare(b[axis], a[axis]);
            if (order > 0) {
                return false;
            }
            best = Math.min(best, order);
        }
        return best < 0;
    }

    public void testAgreesWithBruteForce() {
        for (int round = 0; round < 30; round++) {
            int axes = between(1, 8);
            int firstMax = between(0, axes);
            int spread = randomFrom(3, 50, 100_000);
            List<long[]> points = randomList(
                    1,
                    1500,
                    () -> random().longs(axes, -spread, spread)
                            .map(key -> key + Long.MAX_VALUE)
                            .toArray());
            if (randomBoolean()) {
                points.sort((a, b) -> Long.compare(a[0], b[0]));
            } else {
                Collections.shuffle(points, random());
            }
            int[] expected = IntStream.range(0, points.size())
                    .filter(doc -> points.stream().noneMatch(other -> beats(other, points.get(doc), firstMax)))
                    .toArray();
            try (BreakerBudget budget = new BreakerBudget(newLimitedBreaker(ByteSizeValue.ofMb(8)), "test", () -> {})) {
                SkylineBuffer buffer = run(skyline(axes, firstMax), budget, points.size(), points::get);
                assertArrayEquals(expected, buffer.docs);
                for (int row = 0; row < buffer.size; row++) {
                    assertEquals(points.get(buffer.docs[row])[axes - 1], buffer.keys[axes - 1][row]);
                }
            }
        }
    }

    /** Each stream would take 24 MB if it were kept, and no sentinel helps with either. */
    public void testMemoryDoesNotGrowWithTheDocuments() {
        int count = 1_000_000;
        CircuitBreaker breaker = newLimitedBreaker(ByteSizeValue.ofMb(8));
        try (BreakerBudget budget = new BreakerBudget(breaker, "test", () -> {})) {
            SkylineBuffer improving = run(skyline(2, 0), budget, count, doc -> new long[] {doc, doc});
            assertArrayEquals(new int[] {count - 1}, improving.docs);
            SkylineBuffer equal = run(skyline(2, 0), budget, count, doc -> new long[] {7, 7});
            assertEquals(count, IntStream.of(equal.marks).sum());
        }
        assertEquals(0, breaker.getUsed());
    }

    public void testAHugeSkylineTripsTheBreaker() {
        CircuitBreaker breaker = newLimitedBreaker(ByteSizeValue.ofMb(1));
        try (BreakerBudget budget = new BreakerBudget(breaker, "test", () -> {})) {
            expectThrows(
                    CircuitBreakingException.class,
                    () -> run(skyline(2, 1), budget, 100_000, doc -> new long[] {doc, doc}));
        }
        assertEquals(0, breaker.getUsed());
    }

    /** After a timeout, Elasticsearch still asks for the result. */
    public void testStoppingInABatchLosesNothing() {
        AtomicBoolean stopping = new AtomicBoolean(true);
        Runnable check = () -> {
            if (stopping.get()) {
                throw new TaskCancelledException("stopped");
            }
        };
        try (BreakerBudget budget = new BreakerBudget(newLimitedBreaker(ByteSizeValue.ofMb(64)), "test", check)) {
            SkylineBuffer buffer = new SkylineBuffer(skyline(2, 1), budget);
            int[] added = {0};
            expectThrows(TaskCancelledException.class, () -> {
                while (added[0] < 100_000) {
                    int doc = added[0]++;
                    buffer.add(new long[] {doc, doc}, doc, 0);
                }
            });
            stopping.set(false);
            buffer.finish();
            assertArrayEquals(RowNumbers.all(added[0]), buffer.docs);
        }
    }
}
