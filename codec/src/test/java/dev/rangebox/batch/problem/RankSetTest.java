package dev.rangebox.batch.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.batch.Inputs;
import dev.rangebox.batch.classic.Staircase;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The set of ranks, and the staircase that is kept in one. */
class RankSetTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 63, 64, 65, 4095, 4096, 4097, 262_144, 300_000})
    void matchesABitSet(int universe) {
        Random random = new Random(universe);
        RankSet set = new RankSet(universe);
        BitSet expected = new BitSet();
        for (int i = 0; i < 3000; i++) {
            int rank = random.nextInt(20) == 0 ? random.nextInt(2) * (universe - 1) : random.nextInt(universe);
            if (random.nextBoolean()) {
                set.add(rank);
                expected.set(rank);
            } else if (expected.nextSetBit(rank) >= 0) {
                set.remove(expected.nextSetBit(rank));
                expected.clear(expected.nextSetBit(rank));
            }
            int probe = random.nextInt(universe + 1);
            assertEquals(expected.previousSetBit(probe - 1), set.lower(probe));
            assertEquals(expected.nextSetBit(probe), set.ceiling(probe));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 65, 2000})
    void aStaircaseCoversWhatIsAboveAnyOfItsPoints(int size) {
        Random random = new Random(size);
        Staircase staircase = new Staircase(size);
        for (int round = 0; round < 4; round++) {
            int[] ys = Inputs.permutation(random, size);
            List<Integer> added = new ArrayList<>();
            for (int x : Inputs.permutation(random, size)) {
                boolean covered = added.stream().anyMatch(other -> other < x && ys[other] < ys[x]);
                assertEquals(covered, staircase.covers(x, ys[x]));
                assertEquals(!covered, staircase.add(x, ys[x]));
                added.add(x);
            }
            staircase.clear();
        }
    }
}
