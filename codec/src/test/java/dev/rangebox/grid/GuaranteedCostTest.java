package dev.rangebox.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.TestFormats;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the probes of the whole 3-d construction, for boxes of a few hits, while the points grow 256-fold. */
class GuaranteedCostTest {
    private static final int HITS = 8;
    private static final int QUERIES = 60;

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

    @Test
    void staysNearlyFlatOnAPlane() throws IOException {
        assertNearlyFlat(worst(Input.PLANE, 12), worst(Input.PLANE, 20));
    }

    /** Small inputs have no side structures, and a larger one gives a box more of them to ask, up to twelve. */
    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "DIAGONAL", "PLANE", "WALL"})
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void growsSlowlyOnEveryInput(Input input) throws IOException {
        long small = worst(input, 12);
        assertNearlyFlat(small, worst(input, 16));
        long large = worst(input, 20);
        assertNearlyFlat(small, large);
        long larger = worst(input, 22);
        assertTrue(larger < 1.5 * large, large + " to " + larger);
    }

    /** A k-d tree's n^(2/3) would grow 40-fold. */
    private static void assertNearlyFlat(long small, long large) {
        assertTrue(large < 4 * small, small + " to " + large);
    }

    private long worst(Input input, int log) throws IOException {
        return Collections.max(worstProbes(input, log).values());
    }

    private Map<Shape, Long> worstProbes(Input input, int log) throws IOException {
        Random random = new Random(log);
        int size = 1 << log;
        RankSpace space = new RankSpace(input.ranks(random, 3, size));
        SolidShape shape = TestFormats.shapes(Profile.GUARANTEED, 3).solid();
        Path file = folder.resolve("structure");
        Map<Shape, Long> worst = new EnumMap<>(Shape.class);
        try (Arena arena = Arena.ofConfined()) {
            Written memory = Written.inFile(
                    file, arena, out -> space.writeWith(out, SolidIndex.write(out, shape, space.ranks())));
            SolidIndex index = new SolidIndex(memory, memory.field(memory.header(), 0), space.columns(memory));
            for (Shape kind : Shape.values()) {
                for (int query = 0; query < QUERIES; query++) {
                    RankBox box = grow(kind, size, random.nextLong(), memory, index);
                    memory.takeProbes();
                    Hits hits = RankSpace.search(memory, index, box, Hits.list(100));
                    worst.merge(kind, memory.takeProbes(), Math::max);
                    if (query % 10 == 0) {
                        assertEquals(space.inside(box).length, hits.count());
                    }
                }
            }
            System.out.printf("%s, 2^%d points, %d bytes each: %s%n", input, log, memory.length() / size, worst);
        }
        Files.delete(file);
        return worst;
    }

    private static RankBox grow(Shape shape, int size, long seed, Written memory, SolidIndex index) throws IOException {
        int allowed = shape == Shape.NEAR_MISS ? 0 : HITS;
        int reach = 0;
        for (int step = size / 2; step > 0; step /= 2) {
            RankBox box = box(shape, size, seed, reach + step);
            reach += RankSpace.search(memory, index, box, Hits.atMost(allowed)).isComplete() ? step : 0;
        }
        return box(shape, size, seed, reach);
    }

    private static RankBox box(Shape shape, int size, long seed, int reach) {
        Random random = new Random(seed);
        int odd = random.nextInt(3);
        RankBox box = RankBox.all(3, size);
        for (int axis = 0; axis < 3; axis++) {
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
