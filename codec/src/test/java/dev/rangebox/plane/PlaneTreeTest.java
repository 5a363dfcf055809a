package dev.rangebox.plane;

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
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlaneTreeTest {
    private record Built(RankSpace space, Written memory, PlaneTree tree) {
        static Built of(TreeShape shape, int[][] ranks) throws IOException {
            RankSpace space = new RankSpace(ranks);
            Written memory =
                    Written.of(out -> space.writeWith(out, PlaneTreeWriter.write(out, shape, ranks[0], ranks[1])));
            return new Built(
                    space, memory, new PlaneTree(memory, memory.field(memory.header(), 0), space.columns(memory)));
        }

        long probes(RankBox box, Hits hits) throws IOException {
            memory.takeProbes();
            tree.search(memory, box, hits);
            return memory.takeProbes();
        }
    }

    private static Built uniform(TreeShape shape, int log) throws IOException {
        return Built.of(shape, Input.UNIFORM.ranks(new Random(log), 2, 1 << log));
    }

    private static TreeShape shape(Profile profile) {
        return TestFormats.shapes(profile, 2).plane();
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void agreesWithBruteForceInAnyShape(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        for (int round = 0; round < 40; round++) {
            int size = round < 4 ? round + 1 : round < 8 ? 254 + round - 4 : 1 + random.nextInt(3000);
            TreeShape shape = TestFormats.smallTree(random);
            Built built = Built.of(shape, input.ranks(random, 2, size));
            for (int query = 0; query < 25; query++) {
                built.space.check(built.memory, built.tree, random, shape + " " + size);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Profile.class)
    void agreesWithBruteForceInEachProfile(Profile profile) throws IOException {
        Random random = new Random(1);
        for (Input input : new Input[] {Input.UNIFORM, Input.DIAGONAL, Input.CLUSTERED}) {
            Built built = Built.of(shape(profile), input.ranks(random, 2, 66_000 + random.nextInt(9000)));
            for (int query = 0; query < 60; query++) {
                built.space.check(built.memory, built.tree, random, profile + " " + input);
            }
        }
    }

    /** The most probes, over squares and thin boxes of about four hits, for each hit and one more. */
    private static double worstProbesForHit(Built built, int log) throws IOException {
        Random random = new Random(2);
        int size = 1 << log;
        double worst = 0;
        for (int query = 0; query < 2000; query++) {
            int wide = 3 + random.nextInt(log - 3);
            int width = 1 << wide;
            int height = 1 << (log + 2 - wide);
            int x = random.nextInt(size - width);
            int y = random.nextInt(size - height);
            Hits hits = Hits.list(100);
            long probes =
                    built.probes(RankBox.all(2, size).with(0, x, x + width).with(1, y, y + height), hits);
            worst = Math.max(worst, probes / (hits.count() + 1.0));
        }
        return worst;
    }

    /** The most probes to count an empty box that all but touches the diagonal, from either side and at any scale. */
    private static long worstProbesForNoHit(TreeShape shape, int log) throws IOException {
        int size = 1 << log;
        int[] diagonal = IntStream.range(0, size).toArray();
        Built built = Built.of(shape, new int[][] {diagonal, diagonal});
        Random random = new Random(5);
        long worst = 0;
        for (int query = 0; query < 2000; query++) {
            int corner = 1 + random.nextInt(size - 1);
            int reach = 1 + random.nextInt(size >> random.nextInt(log));
            RankBox box = RankBox.all(2, size)
                    .within(query % 2, corner - reach, corner)
                    .within(1 - query % 2, corner, corner + reach);
            Hits hits = Hits.counter();
            worst = Math.max(worst, built.probes(box, hits));
            assertEquals(0, hits.count());
        }
        return worst;
    }

    /** The profile's tree on one half of the trade-off at every size, with Lemma 2.4 or with only the descent. */
    private static TreeShape guaranteed(TreeShape.TradeOff half, boolean withLemma) {
        TreeShape real = shape(Profile.GUARANTEED);
        return new TreeShape(
                real.stride(),
                half,
                real.base(),
                real.checkpointShift(),
                real.scanHeight(),
                withLemma,
                real.predecessorEvery(),
                real.slots());
    }

    /** From 2^13 to 2^19 points, lg n grows by 1.46. */
    @ParameterizedTest
    @EnumSource(names = {"FEW_HOPS", "FEW_BITS"})
    void theLemmaGrowsLessThanTheLogarithmAndTheDescentDoesNot(TreeShape.TradeOff half) throws IOException {
        for (boolean withLemma : new boolean[] {true, false}) {
            TreeShape shape = guaranteed(half, withLemma);
            double empty = (double) worstProbesForNoHit(shape, 19) / worstProbesForNoHit(shape, 13);
            double forHit = worstProbesForHit(uniform(shape, 19), 19) / worstProbesForHit(uniform(shape, 13), 13);
            assertEquals(withLemma, empty < 1.35, "an empty box grows by " + empty);
            assertEquals(withLemma, forHit < 1.3, "a hit grows by " + forHit);
        }
    }

    @Test
    void guaranteedWritesTheSecondTradeOffInSmallBlocks() throws IOException {
        TreeShape shape = shape(Profile.GUARANTEED);
        assertEquals(TreeShape.TradeOff.FEW_BITS, shape.forPoints(1 << 18).tradeOff());
        assertEquals(5, shape.forPoints(1 << 18).target(5, 18) - 5, "a skip pointer spans B levels");
        Built fewBits = uniform(shape, 16);
        Built fewHops = uniform(shape.forPoints((1 << 18) + 1), 16);
        assertTrue(fewBits.memory.length() < 0.7 * fewHops.memory.length());
        assertTrue(worstProbesForHit(fewBits, 16) < 1.25 * worstProbesForHit(fewHops, 16));
    }

    @ParameterizedTest
    @EnumSource(Profile.class)
    void countsWithNoWorkForAHit(Profile profile) throws IOException {
        int log = 17;
        Built built = uniform(shape(profile), log);
        // The guaranteed profile looks at up to five hits before it counts.
        int firstHits = profile == Profile.GUARANTEED ? 5 * 100 : 0;
        Random random = new Random(3);
        for (int query = 0; query < 200; query++) {
            RankBox box = built.space.randomBox(random);
            long probes = built.probes(box, Hits.counter());
            assertTrue(probes <= 50L * log + firstHits, probes + " probes for " + box);
        }
    }

    @Test
    void aSliceTakesOneProbeForAHit() throws IOException {
        Built built = uniform(shape(Profile.BALANCED), 17);
        Hits hits = Hits.list(1 << 17);
        long probes = built.probes(RankBox.all(2, 1 << 17).with(0, 999, 99_999).with(1, 777, 77_777), hits);
        assertTrue(hits.count() > 50_000 && probes < 1.1 * hits.count(), probes + " probes for " + hits.count());
    }

    @Test
    void theTradeOffsExchangeSpaceForHops() throws IOException {
        int[][] ranks = Input.UNIFORM.ranks(new Random(4), 2, 1 << 16);
        Built fewHops = Built.of(
                new TreeShape(1, TreeShape.TradeOff.FEW_HOPS, 4, 8, 0, true, 4, TreeShape.Slots.BY_TRADE_OFF), ranks);
        Built fewBits = Built.of(
                new TreeShape(1, TreeShape.TradeOff.FEW_BITS, 4, 8, 0, true, 4, TreeShape.Slots.BY_TRADE_OFF), ranks);
        assertTrue(fewBits.memory.length() < 0.75 * fewHops.memory.length());

        RankBox box = RankBox.all(2, 1 << 16).with(0, 1000, 30_000).with(1, 5000, 5040);
        Hits quick = Hits.list(100);
        Hits slow = Hits.list(100);
        assertTrue(fewHops.probes(box, quick) < fewBits.probes(box, slow));
        assertEquals(quick.count(), slow.count());
    }
}
