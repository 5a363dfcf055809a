package dev.rangebox.batch.location;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.Inputs;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lemma 4.1, and the sweep that takes over for many points. */
class PointLocationTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 8, 63, 64, 65, 255, 256, 1000, 4095})
    void bothMatchBruteForce(int size) {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed * 4099L + size);
            Rectangles rectangles = disjoint(random, size, seed == 0 ? 0 : 1 + random.nextInt(Math.min(size, 400)));
            int[] xs = seed == 1 ? IntStream.range(0, size).toArray() : Inputs.permutation(random, size);
            int[] ys = seed <= 2 ? xs : Inputs.permutation(random, size);
            int[] expected = new int[size];
            Arrays.fill(expected, -1);
            for (int i = 0; i < rectangles.count; i++) {
                for (int point = 0; point < size; point++) {
                    if (rectangles.left[i] <= xs[point]
                            && xs[point] < rectangles.right[i]
                            && rectangles.bottom[i] <= ys[point]
                            && ys[point] < rectangles.top[i]) {
                        expected[point] = i;
                    }
                }
            }
            CallContext context = Inputs.context(Method.PAPER, seed);
            assertArrayEquals(
                    expected, PackedPointLocation.locate(context, rectangles, xs, ys), "packed, seed " + seed);
            assertArrayEquals(expected, SweepPointLocation.locate(context, rectangles, xs, ys), "sweep, seed " + seed);
        }
    }

    /** Unpacked, a point would cost a step on each of the lg n levels to go down, and another to be compared. */
    @Test
    void packingKeepsTheStepsForEachPointBelowTheDepthOfTheTrie() {
        for (int size : new int[] {255, 1023, 4095}) {
            Random random = new Random(size);
            CallContext context = Inputs.context(Method.PAPER, 0);
            Rectangles rectangles = disjoint(random, size, size / RadixSort.bits(size));
            PackedPointLocation.locate(
                    context, rectangles, Inputs.permutation(random, size), Inputs.permutation(random, size));
            assertTrue(context.steps() < 8L * size, context.steps() + " steps for " + size + " points");
        }
    }

    /** Cuts the square into this many parts, some of them empty, and leaves holes in it. */
    private static Rectangles disjoint(Random random, int size, int count) {
        Rectangles rectangles = new Rectangles(count);
        if (count > 0) {
            cut(random, rectangles, count, 0, size, 0, size);
        }
        return rectangles;
    }

    private static void cut(Random random, Rectangles parts, int count, int left, int right, int bottom, int top) {
        if (count == 1) {
            int at = parts.count++;
            parts.left[at] = left;
            parts.right[at] = random.nextInt(4) == 0 ? random.nextInt(left, right + 1) : right;
            parts.bottom[at] = bottom;
            parts.top[at] = top;
        } else if (random.nextBoolean()) {
            int x = random.nextInt(left, right + 1);
            cut(random, parts, count / 2, left, x, bottom, top);
            cut(random, parts, count - count / 2, x, right, bottom, top);
        } else {
            int y = random.nextInt(bottom, top + 1);
            cut(random, parts, count / 2, left, right, bottom, y);
            cut(random, parts, count - count / 2, left, right, y, top);
        }
    }
}
