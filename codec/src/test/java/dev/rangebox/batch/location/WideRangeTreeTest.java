package dev.rangebox.batch.location;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.Inputs;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.problem.CallContext;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lemma 4.2. */
class WideRangeTreeTest {
    private static final class Case {
        final int[][] points;
        final int[][] lows;
        final int[][] highs;

        Case(Random random, int dimensions, int size, int boxes, int universe, int widest) {
            points = new int[dimensions][];
            lows = new int[dimensions][];
            highs = new int[dimensions][boxes];
            for (int axis = 0; axis < dimensions; axis++) {
                points[axis] = random.ints(size, 0, universe).toArray();
                lows[axis] = random.ints(boxes, 0, universe).toArray();
                for (int box = 0; box < boxes; box++) {
                    highs[axis][box] = Math.min(universe, lows[axis][box] + random.nextInt(widest + 1));
                }
            }
        }

        long report(int digitBits, WideRangeTree.Containment hits) {
            CallContext context = Inputs.context(Method.PAPER, 0);
            new WideRangeTree(context, points, lows, highs, digitBits, hits).report(0, points[0].length);
            return context.steps();
        }

        boolean holds(int point, int box) {
            boolean holds = true;
            for (int axis = 0; axis < points.length; axis++) {
                holds &= lows[axis][box] <= points[axis][point] && points[axis][point] < highs[axis][box];
            }
            return holds;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void matchesBruteForceAtEveryFanOut(int dimensions) {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 1_000_003L + dimensions);
            int size = seed < 2 ? seed : random.nextInt(500);
            int boxes = random.nextInt(80);
            int universe = 1 + random.nextInt(1 << random.nextInt(14));
            Case test = new Case(random, dimensions, size, boxes, universe, universe);
            BitSet found = new BitSet();
            test.report(1 + seed % 6, (point, box) -> {
                assertFalse(found.get(point * boxes + box), "a pair came twice");
                found.set(point * boxes + box);
            });
            BitSet expected = new BitSet();
            for (int pair = 0; pair < size * boxes; pair++) {
                expected.set(pair, test.holds(pair / boxes, pair % boxes));
            }
            assertEquals(expected, found, "seed " + seed);
        }
    }

    @Test
    void stepsStayWithinTheBoundAndAWideTreeSavesThemWhereBoxesAreFew() {
        int size = 1 << 16;
        int boxes = 1 << 8;
        Case test = new Case(new Random(1), 3, size, boxes, size, size / 4);
        long[] beyondPairs = new long[5];
        for (int digitBits : new int[] {1, 2, 4}) {
            long[] pairs = {0};
            beyondPairs[digitBits] = test.report(digitBits, (point, box) -> pairs[0]++) - pairs[0];
            double levels = Math.pow(16.0 / digitBits, 2);
            double bound = size * levels + Math.pow(1 << digitBits, 2) * boxes * levels;
            assertTrue(beyondPairs[digitBits] < bound, beyondPairs[digitBits] + " steps at b = " + (1 << digitBits));
        }
        assertTrue(2 * beyondPairs[4] < beyondPairs[1], beyondPairs[4] + " against " + beyondPairs[1]);
    }
}
