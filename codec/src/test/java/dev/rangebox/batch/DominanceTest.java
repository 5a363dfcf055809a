package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every dominance question, by every method, against brute force. */
class DominanceTest {
    private static final int SAMPLES = 150;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 8})
    void pairsAndEmptinessMatchBruteForce(int dimensions) {
        for (int seed = 0; seed < SAMPLES; seed++) {
            Sample sample = new Sample(seed * 8L + dimensions, seed % 30 == 0 ? 2500 : 300, dimensions);
            BitSet pairs = new BitSet();
            BitSet dominating = new BitSet();
            for (int a = 0; a < sample.size; a++) {
                for (int b = 0; b < sample.size; b++) {
                    if (a != b && sample.left.test(a) && sample.right.test(b) && sample.atMost(a, b)) {
                        pairs.set(a * sample.size + b);
                        dominating.set(b);
                    }
                }
            }
            for (Method method : Method.values()) {
                check(sample, sample.batch(method), pairs, dominating, method + ", " + sample);
            }
        }
    }

    private static void check(Sample sample, Batch batch, BitSet pairs, BitSet dominating, String what) {
        BitSet found = new BitSet();
        assertTrue(
                batch.dominancePairs(sample.points, sample.left, sample.right, (a, b) -> {
                    boolean isNew = !found.get(a * sample.size + b);
                    found.set(a * sample.size + b);
                    return isNew;
                }),
                "a pair came twice: " + what);
        found.xor(pairs);
        assertEquals(0, found.cardinality(), what);
        assertArrayEquals(
                dominating.stream().toArray(), batch.dominating(sample.points, sample.left, sample.right), what);
        assertEquals(!pairs.isEmpty(), batch.anyDominance(sample.points, sample.left, sample.right), what);

        // Without the dominating rows there is no pair, and any one of them brings a pair back.
        for (int back : new int[] {-1, dominating.nextSetBit(sample.size / 2), dominating.nextSetBit(0)}) {
            boolean any = batch.anyDominance(
                    sample.points, sample.left, row -> row == back || (sample.right.test(row) && !dominating.get(row)));
            assertEquals(back >= 0, any, what);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void maximaAndMinimaMatchBruteForce(int dimensions) {
        for (int seed = 0; seed < SAMPLES; seed++) {
            Sample sample = new Sample(-seed * 8L - dimensions, seed % 15 == 0 ? 3000 : 400, dimensions);
            int[] minima = unbeaten(sample.size, sample::atMost);
            int[] maxima = unbeaten(sample.size, (a, b) -> sample.atMost(b, a));
            for (Method method : Method.values()) {
                assertArrayEquals(minima, sample.batch(method).minima(sample.points), method + ", " + sample);
                assertArrayEquals(maxima, sample.batch(method).maxima(sample.points), method + ", " + sample);
            }
        }
    }

    private static int[] unbeaten(int size, PairConsumer asGood) {
        return IntStream.range(0, size)
                .filter(b -> IntStream.range(0, size).noneMatch(a -> asGood.accept(a, b) && !asGood.accept(b, a)))
                .toArray();
    }
}
