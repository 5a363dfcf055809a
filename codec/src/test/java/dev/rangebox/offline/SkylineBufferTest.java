package dev.rangebox.offline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rangebox.batch.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A shard's skyline over many batches. */
class SkylineBufferTest {
    private static final class LimitedBreaker implements WorkBudget.Breaker {
        final long limit;
        long used;

        LimitedBreaker(long megabytes) {
            limit = megabytes << 20;
        }

        @Override
        public void charge(long bytes) {
            if (used + bytes > limit) {
                throw new IllegalStateException("no room");
            }
            used += bytes;
        }

        @Override
        public void refund(long bytes) {
            used -= bytes;
        }
    }

    private static OfflineSpec skyline(int axes, int firstMax) {
        List<String> fields =
                IntStream.range(0, axes).mapToObj(axis -> "f" + axis).toList();
        return new OfflineSpec(Operation.SKYLINE, fields, firstMax, 100, 1, Method.AUTO, null);
    }

    private static SkylineBuffer run(OfflineSpec spec, WorkBudget budget, int count, IntFunction<long[]> points) {
        SkylineBuffer buffer = new SkylineBuffer(spec, budget);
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

    @Test
    void agreesWithBruteForce() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 1_000_003L);
            int axes = 1 + seed % 8;
            int firstMax = random.nextInt(axes + 1);
            int spread = new int[] {3, 50, 100_000}[seed % 3];
            long[][] points = new long[1 + random.nextInt(1500)][];
            Arrays.setAll(
                    points,
                    doc -> random.longs(axes, -spread, spread)
                            .map(key -> key + Long.MAX_VALUE)
                            .toArray());
            if (random.nextBoolean()) {
                Arrays.sort(points, Comparator.comparingLong(point -> point[0]));
            }
            int[] expected = IntStream.range(0, points.length)
                    .filter(doc -> Arrays.stream(points).noneMatch(other -> beats(other, points[doc], firstMax)))
                    .toArray();
            Method method = random.nextBoolean() ? Method.AUTO : Method.PAPER;
            try (WorkBudget budget = new WorkBudget(new LimitedBreaker(8), method, () -> {})) {
                SkylineBuffer buffer = run(skyline(axes, firstMax), budget, points.length, doc -> points[doc]);
                assertArrayEquals(expected, buffer.docs, "seed " + seed);
                for (int row = 0; row < buffer.size; row++) {
                    assertEquals(points[buffer.docs[row]][axes - 1], buffer.keys[axes - 1][row]);
                }
            }
        }
    }

    /** Each stream would take 24 MB if it were kept, and no earlier point beats a later one. */
    @Test
    void memoryDoesNotGrowWithTheDocuments() {
        int count = 1_000_000;
        LimitedBreaker breaker = new LimitedBreaker(8);
        try (WorkBudget budget = new WorkBudget(breaker, Method.AUTO, () -> {})) {
            SkylineBuffer improving = run(skyline(2, 0), budget, count, doc -> new long[] {doc, doc});
            assertArrayEquals(new int[] {count - 1}, improving.docs);
            SkylineBuffer equal = run(skyline(2, 0), budget, count, doc -> new long[] {7, 7});
            assertEquals(count, IntStream.of(equal.marks).sum());
        }
        assertEquals(0, breaker.used);
    }

    @Test
    void aHugeSkylineTripsTheBreaker() {
        LimitedBreaker breaker = new LimitedBreaker(1);
        try (WorkBudget budget = new WorkBudget(breaker, Method.AUTO, () -> {})) {
            assertThrows(
                    IllegalStateException.class,
                    () -> run(skyline(2, 1), budget, 100_000, doc -> new long[] {doc, doc}));
        }
        assertEquals(0, breaker.used);
    }

    /** After a timeout, a search still asks for the result. */
    @Test
    void stoppingInABatchLosesNothing() {
        AtomicBoolean stopping = new AtomicBoolean(true);
        Runnable check = () -> {
            if (stopping.get()) {
                throw new CancellationException();
            }
        };
        try (WorkBudget budget = new WorkBudget(new LimitedBreaker(64), Method.AUTO, check)) {
            SkylineBuffer buffer = new SkylineBuffer(skyline(2, 1), budget);
            int[] added = {0};
            assertThrows(CancellationException.class, () -> {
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
