package dev.rangebox.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.TestFormats;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SolidIndexTest {
    private static final float NEVER_WALK = Float.MAX_VALUE;

    private record Built(RankSpace space, Written memory, SolidIndex index) {
        static Built of(SolidShape shape, int[][] ranks, float walkNanos) throws IOException {
            RankSpace space = new RankSpace(ranks);
            Written memory = Written.of(out -> space.writeWith(out, SolidIndex.write(out, shape, ranks)));
            long header = memory.field(memory.header(), 0);
            return new Built(space, memory, new SolidIndex(memory, header, space.columns(memory), walkNanos));
        }
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void agreesWithBruteForceInAnyShape(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        for (int round = 0; round < 40; round++) {
            int axes = random.nextInt(3) > 0 ? 3 : 4 + random.nextInt(5);
            int size = round < 3 ? round + 1 : 1 + random.nextInt(random.nextInt(4) == 0 ? 20_000 : 3000);
            SolidShape shape = TestFormats.smallSolid(random);
            Built built = Built.of(shape, input.ranks(random, axes, size), round % 5 == 0 ? 10 : NEVER_WALK);
            for (int query = 0; query < 30; query++) {
                built.space.check(built.memory, built.index, random, shape + " " + size);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "COMPACT, 3, UNIFORM, 200000",
        "BALANCED, 3, UNIFORM, 300000",
        "BALANCED, 3, SORTED, 200000",
        "BALANCED, 3, WALL, 300000",
        "BALANCED, 4, CLUSTERED, 100000",
        "BALANCED, 8, UNIFORM, 50000"
    })
    void agreesWithBruteForceInEachProfile(Profile profile, int axes, Input input, int size) throws IOException {
        Random random = new Random(size);
        Built built = Built.of(TestFormats.shapes(profile, axes).solid(), input.ranks(random, axes, size), NEVER_WALK);
        for (int query = 0; query < 60; query++) {
            built.space.check(built.memory, built.index, random, profile + " " + input);
        }
    }

    /** Past 2^16 points, coordinates lose their low bits, and an axis in slot order stands for the slots. */
    @ParameterizedTest
    @CsvSource({"3, -1", "3, 0", "3, 1", "3, 2", "4, 2"})
    void agreesWithBruteForceInNestedGridsOfCoarseColumns(int axes, int sortedAxis) throws IOException {
        Random random = new Random(sortedAxis);
        int[][] ranks = Input.UNIFORM.ranks(random, axes, 140_000);
        if (sortedAxis >= 0) {
            Arrays.setAll(ranks[sortedAxis], slot -> slot);
        }
        GridShape strip = new GridShape(4, 4, 256, 1024, null, null);
        SolidShape shape = new SolidShape(new GridShape(4, 4, 256, 1024, strip, strip), 3, 2, 1, 2);
        Built built = Built.of(shape, ranks, axes == 3 ? Costs.WALK : NEVER_WALK);
        for (int query = 0; query < 40; query++) {
            built.space.check(built.memory, built.index, random, "sorted on " + sortedAxis);
        }
    }

    @Test
    void theRangeTreeSparesMostOfTheFilteringOfAFourthAxis() throws IOException {
        int size = 1 << 17;
        int[][] ranks = Input.UNIFORM.ranks(new Random(2), 4, size);
        Built built = Built.of(TestFormats.shapes(Profile.BALANCED, 4).solid(), ranks, NEVER_WALK);
        RankBox box = RankBox.all(4, size).with(0, 900, 130_000).with(2, 50_000, 55_000);
        built.memory.takeProbes();
        Hits hits = RankSpace.search(built.memory, built.index, box, Hits.counter());
        long probes = built.memory.takeProbes();
        assertEquals(built.space.inside(box).length, hits.count());
        int probesToFilterAll = size / 32;
        assertTrue(probes < probesToFilterAll / 2, probes + " probes");
    }

    @Test
    void countsAndFindsTheBestWithoutVisitingTheHits() throws IOException {
        int size = 1 << 19;
        int[][] ranks = Input.UNIFORM.ranks(new Random(1), 3, size);
        Built built = Built.of(TestFormats.shapes(Profile.BALANCED, 3).solid(), ranks, NEVER_WALK);
        RankBox box = RankBox.all(3, size)
                .with(0, 9000, 500_000)
                .with(1, 20_000, 490_000)
                .with(2, 7000, 510_000);

        built.memory.takeProbes();
        int hits =
                RankSpace.search(built.memory, built.index, box, Hits.counter()).count();
        long counting = built.memory.takeProbes();
        assertEquals(built.space.inside(box).length, hits);
        assertTrue(counting < hits / 25, counting + " probes to count " + hits);

        BestRanks best = new BestRanks(2, true, 10, slot -> true);
        built.index.best(built.memory, box, best);
        long finding = built.memory.takeProbes();
        assertTrue(best.isFull() && finding < hits / 50, finding + " probes for the best of " + hits);
    }
}
