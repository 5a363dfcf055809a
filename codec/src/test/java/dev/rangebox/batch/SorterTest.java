package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The radix sorts against a comparison sort, on both sides of each size at which they change their ways. */
class SorterTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 24, 25, 3000, 70_000})
    void sortsKeysStablyAndMarksTies(int size) {
        Random random = new Random(size);
        long[] longs = random.longs(size).map(key -> key >> random.nextInt(64)).toArray();
        double[] doubles = random.ints(size, -3, 4)
                .mapToDouble(key -> Math.scalb((double) key, 400 * random.nextInt(-2, 4)))
                .toArray();
        Points points =
                Points.of(size, Column.ofLongs(longs), Column.ofDoubles(doubles).reversed());
        Comparator<Integer> order =
                Comparator.<Integer>comparingLong(row -> longs[row]).thenComparingDouble(row -> -doubles[row]);
        List<Integer> expected = IntStream.range(0, size).boxed().sorted(order).toList();
        long[] sorted = Inputs.run(Method.AUTO, 0)
                .sorter
                .byKeys(points, 0, 1, IntStream.range(0, size).toArray(), 0, size);
        for (int i = 0; i < size; i++) {
            assertEquals(expected.get(i), Sorter.index(sorted[i]));
            assertEquals(i > 0 && order.compare(expected.get(i - 1), expected.get(i)) == 0, Sorter.tied(sorted[i]));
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
        long[] sorted = Inputs.run(Method.AUTO, 0).sorter.byRank(ranks, 0, size / 3, size / 2, size);
        for (int i = 0; i < expected.size(); i++) {
            assertEquals(expected.get(i), Sorter.index(sorted[i]));
        }
    }
}
