package dev.rangebox.sort;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The radix sorts against a comparison sort, below and above each size at which they change their ways. */
class RadixSortTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 24, 25, 3000, 70_000})
    void sortsKeysStablyAndMarksTies(int size) {
        Random random = new Random(size);
        long[] longs = random.longs(size).map(key -> key >> random.nextInt(64)).toArray();
        double[] doubles = random.ints(size, -3, 4)
                .mapToDouble(key -> Math.scalb((double) key, 400 * random.nextInt(-2, 4)))
                .toArray();
        PointSet points = PointSet.of(
                size, KeyColumn.ofLongs(longs), KeyColumn.ofDoubles(doubles).reversed());
        Comparator<Integer> order =
                Comparator.<Integer>comparingLong(row -> longs[row]).thenComparingDouble(row -> -doubles[row]);
        List<Integer> expected = IntStream.range(0, size).boxed().sorted(order).toList();
        long[] sorted = new RadixSort(steps -> {})
                .byKeys(points.columns(), 0, 1, IntStream.range(0, size).toArray(), 0, size);
        for (int i = 0; i < size; i++) {
            assertEquals(expected.get(i), RadixSort.index(sorted[i]));
            assertEquals(i > 0 && order.compare(expected.get(i - 1), expected.get(i)) == 0, RadixSort.tied(sorted[i]));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 24, 25, 3000, 140_000})
    void sortsTwoRangesByRank(int size) {
        int[] ranks = new Random(size).ints(size, 0, Integer.MAX_VALUE).toArray();
        List<Integer> expected = IntStream.range(0, size)
                .filter(at -> at < size / 3 || at >= size / 2)
                .boxed()
                .sorted(Comparator.comparingInt(at -> ranks[at]))
                .toList();
        long[] sorted = new RadixSort(steps -> {}).byRank(ranks, 0, size / 3, size / 2, size);
        for (int i = 0; i < expected.size(); i++) {
            assertEquals(expected.get(i), RadixSort.index(sorted[i]));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 24, 25, 3000, 70_000})
    void sortsKeysOfEveryWidthStablyWithTheirValues(int size) throws IOException {
        for (int bits : new int[] {1, 12, 32, 33, 64}) {
            long[] given = new Random(size)
                    .longs(size + 1)
                    .map(key -> key >> (Long.SIZE - bits))
                    .toArray();
            int[] expected = IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingLong(row -> given[row]))
                    .mapToInt(row -> row)
                    .toArray();
            long[] keys = given.clone();
            int[] values = IntStream.range(0, size).toArray();
            RadixSort.sortWithValues(keys, values, size, () -> {});
            assertArrayEquals(expected, values);
            for (int i = 0; i <= size; i++) {
                assertEquals(given[i < size ? expected[i] : i], keys[i]);
            }
        }
    }

    @Test
    void aFailedCheckReachesTheCallerUnwrapped() {
        IOException aborted = new IOException();
        long[] keys = new Random(0).longs(1000).toArray();
        assertSame(
                aborted,
                assertThrows(
                        IOException.class,
                        () -> RadixSort.sortWithValues(keys, new int[1000], 1000, () -> {
                            throw aborted;
                        })));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 100, 101, 3000, 70_000})
    void sortsBareInts(int size) {
        for (int limit : new int[] {2, 1000, Integer.MAX_VALUE}) {
            int[] values = new Random(size).ints(size + 1, 0, limit).toArray();
            int[] expected = Arrays.stream(values, 0, size).sorted().toArray();
            assertArrayEquals(expected, Arrays.copyOf(IntRadixSort.sort(values, size, limit), size));
        }
    }
}
