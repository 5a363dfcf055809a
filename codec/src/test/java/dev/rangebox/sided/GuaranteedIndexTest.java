package dev.rangebox.sided;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rangebox.format.TestFormats;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GuaranteedIndexTest {
    private static void check(SidedShape shape, int[][] ranks, Random random, int queries) throws IOException {
        RankSpace space = new RankSpace(ranks);
        Written memory = Written.of(out -> SidedFixture.write(out, shape, space));
        SidedFixture alone = SidedFixture.read(memory, shape, space);
        for (int query = 0; query < queries; query++) {
            space.check(memory, query % 4 == 0 ? alone.index() : alone, random, shape + " " + ranks[0].length);
        }
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void agreesWithBruteForceInAnyShape(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        for (int round = 0; round < 16; round++) {
            int axes = round % 4 == 1 ? 4 : round == 10 ? 5 : 3;
            int size = round < 4 ? round + 1 : 1 + random.nextInt(axes == 3 ? 2500 : axes == 4 ? 400 : 100);
            size = round % 7 == 0 ? Integer.highestOneBit(size) + round % 2 : size;
            check(TestFormats.smallSided(random), input.ranks(random, axes, size), random, 60);
        }
    }

    @ParameterizedTest
    @CsvSource({"3, PLANE, 70000", "3, WALL, 33000", "4, UNIFORM, 20000"})
    void agreesWithBruteForceInTheProfilesShape(int axes, Input input, int size) throws IOException {
        Random random = new Random(size);
        check(SidedShape.STANDARD, input.ranks(random, axes, size), random, 50);
    }

    @Test
    void refusesAShapeThatCannotBeBuilt() {
        assertThrows(IllegalArgumentException.class, () -> new SidedShape(4, 0, 4, 4, 2, 1, 2, 4));
        assertThrows(IllegalArgumentException.class, () -> new SidedShape(4, 4, 4, 4, 5, 1, 2, 4));
    }
}
