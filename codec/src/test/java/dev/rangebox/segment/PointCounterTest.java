package dev.rangebox.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.apache.lucene.tests.util.RamUsageTester;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PointCounterTest {
    @ParameterizedTest
    @EnumSource(Input.class)
    void agreesWithBruteForce(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        for (int round = 0; round < 16; round++) {
            int axes = 2 + random.nextInt(random.nextInt(4) == 0 ? 7 : 3);
            int size = round < 3 ? round + 1 : 1 + random.nextInt(20_000);
            RankSpace space = new RankSpace(input.ranks(random, axes, size));
            int every = 1 + random.nextInt(random.nextBoolean() ? 3 : 50);
            int[][] some = new int[axes][Math.ceilDiv(size, every)];
            for (int axis = 0; axis < axes; axis++) {
                int[] ranks = space.ranks()[axis];
                Arrays.setAll(some[axis], i -> ranks[i * every]);
            }
            PointCounter counter = new PointCounter(some, size);
            for (int query = 0; query < 20; query++) {
                RankBox box = query == 0 ? RankBox.all(axes, size) : space.randomBox(random);
                long expected = Arrays.stream(space.inside(box))
                        .filter(slot -> slot % every == 0)
                        .count();
                assertEquals(expected, counter.count(box), size + " " + every + " " + box);
            }
            assertTrue(RamUsageTester.ramUsed(counter) <= PointCounter.bytes(axes, some[0].length));
        }
    }
}
