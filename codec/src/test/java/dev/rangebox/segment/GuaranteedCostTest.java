package dev.rangebox.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.search.Box;
import dev.rangebox.segment.ProbeSurvey.Cost;
import dev.rangebox.segment.ProbeSurvey.Work;
import dev.rangebox.testing.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Counts the worst probes of whole searches in the guaranteed profile. The grid of the balanced profile stands for the
 * weaker algorithm, and must break every ceiling on the same documents.
 */
class GuaranteedCostTest {
    /** For three axes, at any size. */
    private static final Map<Work, Integer> CEILINGS = Map.of(
            Work.EMPTY, 950,
            Work.COUNT, 950,
            Work.LIST, 1600,
            Work.ONE_AXIS, 200,
            Work.DOZENS, 2400,
            Work.OPEN_TOP, 700,
            Work.CLOSED_TOP, 1600);

    /** For four axes and 2^16 points, where the range tree has two levels above its leaves. */
    private static final Map<Work, Integer> CEILINGS_OF_FOUR_AXES = Map.of(
            Work.EMPTY, 1600,
            Work.COUNT, 1900,
            Work.LIST, 1900,
            Work.ONE_AXIS, 300,
            Work.DOZENS, 2300,
            Work.OPEN_TOP, 1400,
            Work.CLOSED_TOP, 1600);

    @TempDir
    Path folder;

    private static Set<Work> above(Map<Work, Integer> ceilings, Cost cost) {
        return ceilings.keySet().stream()
                .filter(work -> cost.of(work) > ceilings.get(work))
                .collect(Collectors.toSet());
    }

    private Cost byTime(Profile profile, Input input, int axes, int log) throws IOException {
        return ProbeSurvey.of(folder, profile, input, true, axes, log);
    }

    @Test
    void threeAxesInOrderOfTime() throws IOException {
        Cost cost = byTime(Profile.GUARANTEED, Input.UNIFORM, 3, 18);
        Cost grid = byTime(Profile.BALANCED, Input.UNIFORM, 3, 18);
        assertEquals(Set.of(), above(CEILINGS, cost));
        assertEquals(CEILINGS.keySet(), above(CEILINGS, grid));
        assertTrue(
                cost.of(Work.HUNDREDS) <= grid.of(Work.HUNDREDS) + CEILINGS.get(Work.DOZENS),
                "the paper's structure gives up on many hits before it has cost much");
    }

    /** With documents in no order, it is the second axis that the grid has no order of. */
    @Test
    void threeAxesOnAPlane() throws IOException {
        assertEquals(Set.of(), above(CEILINGS, ProbeSurvey.of(folder, Profile.GUARANTEED, Input.PLANE, false, 3, 17)));
    }

    @Test
    void fourAxes() throws IOException {
        Map<Work, Integer> ceilings = CEILINGS_OF_FOUR_AXES;
        assertEquals(Set.of(), above(ceilings, byTime(Profile.GUARANTEED, Input.UNIFORM, 4, 16)));
        assertEquals(ceilings.keySet(), above(ceilings, byTime(Profile.BALANCED, Input.UNIFORM, 4, 16)));
    }

    /** The descent that counts takes 536 probes for these boxes. */
    @Test
    void anEmptyBoxOfTwoAxesIsCountedAtTheCommonAncestor() throws IOException {
        Cost cost = ProbeSurvey.of(folder, Profile.GUARANTEED, Input.DIAGONAL, false, 2, 18);
        assertEquals(Set.of(), above(Map.of(Work.EMPTY, 360, Work.ONE_AXIS, 200), cost));
    }

    /** Of equal keys the first document wins, and a second search finds it among thousands. */
    @Test
    void aDescendingTopOfTiedKeysAddsOneSearchWithAClosedEnd() throws IOException {
        int size = 1 << 16;
        Random random = new Random(1);
        long[][] keys = {
            random.longs(size, 0, size).toArray(),
            random.longs(size, 0, size).toArray(),
            random.longs(size, 0, 3).toArray()
        };
        try (ProbedSegment segment = new ProbedSegment(folder, Profile.GUARANTEED, keys)) {
            for (int query = 0; query < 100; query++) {
                long x = random.nextInt(size / 2);
                long y = random.nextInt(size / 2);
                long side = size >> (1 + query % 8);
                segment.takeProbes();
                int[] best = segment.top(
                        Box.builder(3)
                                .range(0, x, x + side)
                                .range(1, y, y + side)
                                .build(),
                        true);
                long probes = segment.takeProbes();
                assertTrue(probes <= CEILINGS.get(Work.CLOSED_TOP), probes + " probes");
                int[] expected = IntStream.range(0, size)
                        .filter(doc -> keys[0][doc] >= x && keys[0][doc] <= x + side)
                        .filter(doc -> keys[1][doc] >= y && keys[1][doc] <= y + side)
                        .boxed()
                        .sorted(Comparator.comparingLong(doc -> -keys[2][doc]))
                        .limit(1)
                        .mapToInt(doc -> doc)
                        .toArray();
                assertArrayEquals(expected, best, Arrays.toString(expected));
            }
        }
    }

    /** From 2^18 to 2^21 points, lg n grows by 1.17 and a k-d tree's n^(2/3) by 4. */
    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "DIAGONAL", "PLANE", "WALL"})
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void growsLessThanTheLogarithm(Input input) throws IOException {
        Cost small = byTime(Profile.GUARANTEED, input, 3, 18);
        Cost large = byTime(Profile.GUARANTEED, input, 3, 21);
        assertEquals(Set.of(), above(CEILINGS, large));
        for (Work work : CEILINGS.keySet()) {
            // A closed end is a few whole searches, and the worst of them may take one more.
            assertTrue(work == Work.CLOSED_TOP || large.of(work) <= 1.1 * small.of(work), work.toString());
        }
        assertTrue(large.bytes() <= 900, large.toString());
    }

    /** Four times the points add a level to the two, and so up to half as many searches again, each in a larger tree. */
    @Test
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void aFurtherLevelOverTheFourthAxis() throws IOException {
        Cost cost = byTime(Profile.GUARANTEED, Input.UNIFORM, 4, 18);
        CEILINGS_OF_FOUR_AXES.forEach(
                (work, ceiling) -> assertTrue(cost.of(work) <= 1.75 * ceiling, work + " in " + cost));
    }
}
