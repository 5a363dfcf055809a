package dev.rangebox.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import org.junit.jupiter.params.provider.EnumSource;

class DominanceTest {
    @ParameterizedTest
    @EnumSource(Input.class)
    void reportsEveryShallowOrthantInFewProbes(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        int size = 3000;
        RankSpace space = new RankSpace(input.ranks(random, 3, size));
        Written memory = Written.of(out -> Dominance.write(out, Points.ofRanks(space.ranks()), 2));
        int answered = 0;
        for (int query = 0; query < 1500; query++) {
            RankBox box = RankBox.all(3, size);
            for (int axis = 0; axis < 3; axis++) {
                box = box.with(axis, 0, 1 + random.nextInt(size >> random.nextInt(5)));
            }
            int[] expected = space.inside(box);
            Hits hits = Hits.list(size);
            memory.takeProbes();
            if (Dominance.report(new Gatherer.All(memory, hits), memory.header(), box)) {
                answered++;
                assertArrayEquals(
                        expected,
                        Arrays.stream(hits.slots(), 0, hits.count()).sorted().toArray());
                assertTrue(memory.takeProbes() <= 200 + expected.length);
            } else {
                assertTrue(expected.length > 64, "only a deep orthant is declined");
                assertEquals(0, hits.count());
            }
        }
        assertTrue(answered > 20);
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void aCuttingTakesLinearSpace(Input input) {
        for (int size : new int[] {1 << 12, 1 << 15}) {
            Points points = Points.ofRanks(input.ranks(new Random(size), 3, size));
            for (int mirrored = 0; mirrored < 8; mirrored++) {
                Points view = points;
                for (int axis = 0; axis < 3; axis++) {
                    view = (mirrored >> axis & 1) == 0 ? view : view.reflected(axis);
                }
                int corners = new ShallowCutting(view, 16).corners().size();
                assertTrue(corners <= 6 * size / 16, corners + " corners for " + size + " points");
            }
        }
    }

    @Test
    void pointLocationFindsTheLastStrokeOverAPoint() throws IOException {
        Random random = new Random(1);
        int side = 700;
        int[][] expected = new int[side][side];
        PointLocation.Builder builder = new PointLocation.Builder();
        builder.paint(0, 0, side, 0);
        for (int z = 0, region = 1; z < side; z++) {
            expected[z] = expected[Math.max(0, z - 1)].clone();
            for (int strokes = random.nextInt(3); strokes > 0; strokes--) {
                int from = random.nextInt(side);
                int to = from + 1 + random.nextInt(side - from);
                int painted = random.nextInt(9) == 0 ? PointLocation.NONE : region++;
                builder.paint(z, from, to, painted);
                Arrays.fill(expected[z], from, to, painted);
            }
        }
        Written memory = Written.of(builder::write);
        for (int z = 0; z < side; z++) {
            for (int x = z % 7; x < side; x += 7) {
                assertEquals(expected[z][x], PointLocation.locate(memory, memory.header(), x, z));
            }
        }
    }
}
