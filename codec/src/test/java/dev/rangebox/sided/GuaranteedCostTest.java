package dev.rangebox.sided;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the worst probes and the bytes of the structure in the shape of the profile, while the points grow. */
class GuaranteedCostTest {
    private static final int HITS = 8;
    private static final int QUERIES = 60;
    private static final long PROBES_OF_A_SEARCH = 850;

    @TempDir
    Path folder;

    /** Each grows around a random place until it holds its number of hits, or would hold one. */
    private enum Shape {
        CUBE,
        SLAB,
        NEEDLE,
        /** As large as an empty cube can be, so it all but touches a diagonal or a plane. */
        NEAR_MISS,
        /** Nearly an orthant, whose corner just pokes through the points. */
        CORNER
    }

    /**
     * The worst of all the boxes.
     *
     * @param report to list up to eight hits
     * @param minimum to find the best point by z of a box that is open at the better end
     * @param top to find it in any box
     */
    private record Cost(long report, long minimum, long top, double bytes) {}

    @Test
    void staysNearlyFlatOnAPlane() throws IOException {
        Cost large = measure(Input.PLANE, 3, 18);
        assertGrowth(1.4, measure(Input.PLANE, 3, 16), large);
        assertTrue(large.report < PROBES_OF_A_SEARCH && large.minimum < 600, large.toString());
    }

    @Test
    void aFourthAxisCostsAboutOneSearchForEachLevel() throws IOException {
        assertFewSearches(16);
    }

    @Test
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void aFourthAxisCostsAboutOneSearchForEachOfMoreLevels() throws IOException {
        assertFewSearches(18);
    }

    /** Four times the points add one level. The leaves count as another. */
    private void assertFewSearches(int log) throws IOException {
        int levels = 1 + (log - SidedShape.STANDARD.runLeafBits()) / SidedShape.STANDARD.fanOutBits();
        Cost cost = measure(Input.UNIFORM, 4, log);
        assertTrue(cost.report <= PROBES_OF_A_SEARCH * levels, cost.toString());
    }

    /** A k-d tree's n^(2/3) would grow 16-fold. */
    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "DIAGONAL", "PLANE", "WALL"})
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void growsByHalfAtMostOver64TimesThePoints(Input input) throws IOException {
        Cost small = measure(input, 3, 16);
        Cost middle = measure(input, 3, 20);
        Cost large = measure(input, 3, 22);
        assertGrowth(1.5, small, middle);
        assertGrowth(1.5, small, large);
        assertTrue(large.bytes <= 1.35 * middle.bytes, middle + " to " + large);
        assertTrue(input != Input.UNIFORM || large.bytes <= 750, large.toString());
    }

    private static void assertGrowth(double most, Cost small, Cost large) {
        assertTrue(
                large.report <= most * small.report
                        && large.minimum <= most * small.minimum
                        && large.top <= most * small.top,
                small + " to " + large);
    }

    private Cost measure(Input input, int axes, int log) throws IOException {
        Random random = new Random(log);
        int size = 1 << log;
        RankSpace space = new RankSpace(input.ranks(random, axes, size));
        Path file = folder.resolve("structure");
        long report = 0;
        long minimum = 0;
        long top = 0;
        try (Arena arena = Arena.ofConfined()) {
            Written memory = Written.inFile(file, arena, out -> SidedFixture.write(out, SidedShape.STANDARD, space));
            SidedFixture index = SidedFixture.read(memory, SidedShape.STANDARD, space);
            for (Shape shape : Shape.values()) {
                for (int query = 0; query < QUERIES; query++) {
                    long seed = random.nextLong();
                    RankBox box = grow(shape, axes, size, seed, memory, index);
                    memory.takeProbes();
                    Hits hits = RankSpace.search(memory, index.index(), box, Hits.list(100));
                    report = Math.max(report, memory.takeProbes());
                    if (query % 20 == 0) {
                        assertEquals(space.inside(box).length, hits.count());
                    }
                    // The best of a few hits, and the best of any number.
                    boolean descending = random.nextBoolean();
                    for (RankBox any : List.of(box, box(shape, axes, size, seed, size >> (1 + random.nextInt(8))))) {
                        int z = axes - 1;
                        RankBox open = descending ? any.with(z, any.from(z), size) : any.with(z, 0, any.to(z));
                        minimum = Math.max(minimum, probesForBest(memory, index, open, descending));
                        top = Math.max(top, probesForBest(memory, index, any, descending));
                    }
                }
            }
            Cost cost = new Cost(report, minimum, top, memory.length() / (double) size);
            System.out.printf("%s, %d axes, 2^%d points: %s%n", input, axes, log, cost);
            return cost;
        } finally {
            Files.delete(file);
        }
    }

    private static long probesForBest(Written memory, SidedFixture index, RankBox box, boolean descending)
            throws IOException {
        memory.takeProbes();
        BestRanks best = new BestRanks(box.axes() - 1, descending, 1, slot -> true);
        index.best(memory, box, best);
        long probes = memory.takeProbes();
        assertEquals(index.isEmpty(memory, box), !best.isFull());
        return probes;
    }

    private static RankBox grow(Shape shape, int axes, int size, long seed, Written memory, SidedFixture index)
            throws IOException {
        int allowed = shape == Shape.NEAR_MISS ? 0 : HITS;
        int reach = 0;
        for (int step = size / 2; step > 0; step /= 2) {
            RankBox box = box(shape, axes, size, seed, reach + step);
            reach += RankSpace.search(memory, index, box, Hits.atMost(allowed)).isComplete() ? step : 0;
        }
        return box(shape, axes, size, seed, reach);
    }

    private static RankBox box(Shape shape, int axes, int size, long seed, int reach) {
        Random random = new Random(seed);
        int odd = random.nextInt(axes);
        RankBox box = RankBox.all(axes, size);
        for (int axis = 0; axis < axes; axis++) {
            int centre = random.nextInt(size);
            int margin = 1 + random.nextInt(size / 8);
            boolean isLong = shape == Shape.SLAB ? axis != odd : shape == Shape.NEEDLE && axis == odd;
            if (isLong) {
                box = box.within(axis, margin, size - margin);
            } else if (shape == Shape.CORNER) {
                int extent = 1 + (int) ((long) reach * (size + centre) / (2L * size));
                box = seed % 2 == 0 ? box.within(axis, 1, 1 + extent) : box.within(axis, size - 1 - extent, size - 1);
            } else {
                box = box.within(axis, centre - reach, centre + reach + 1);
            }
        }
        return box;
    }
}
