package dev.rangebox.format;

import com.carrotsearch.randomizedtesting.generators.RandomPicks;
import dev.rangebox.grid.GridShape;
import dev.rangebox.grid.SolidShape;
import dev.rangebox.plane.TreeShape;
import dev.rangebox.segment.Shapes;
import dev.rangebox.sided.SidedShape;
import java.util.Random;
import org.apache.lucene.codecs.DocValuesFormat;

/** The real profiles' shapes, and shapes so small that a few points reach every part. */
public final class TestFormats {
    private TestFormats() {}

    public static Shapes shapes(Profile profile, int axes) {
        return ProfileShapes.of(profile, axes);
    }

    public static TreeShape smallTree(Random random) {
        return new TreeShape(
                1 + random.nextInt(random.nextBoolean() ? 2 : 8),
                RandomPicks.randomFrom(random, TreeShape.TradeOff.values()),
                2 + random.nextInt(3),
                6 + random.nextInt(4),
                random.nextInt(4),
                random.nextInt(4) > 0,
                1 + random.nextInt(4),
                RandomPicks.randomFrom(random, TreeShape.Slots.values()));
    }

    public static SolidShape smallSolid(Random random) {
        return new SolidShape(
                smallGrid(random, 2),
                2 + random.nextInt(4),
                1 + random.nextInt(5),
                random.nextInt(),
                random.nextInt(4));
    }

    public static SidedShape smallSided(Random random) {
        int rowBits = 2 + random.nextInt(6);
        return new SidedShape(
                1 + random.nextInt(6),
                1 + random.nextInt(4),
                1 + random.nextInt(4),
                rowBits,
                Math.max(1, rowBits - random.nextInt(4)),
                1 + random.nextInt(2),
                1 + random.nextInt(2),
                2 + random.nextInt(4));
    }

    public static GridShape smallGrid(Random random, int depth) {
        int cellPoints = 1 + random.nextInt(random.nextBoolean() ? 4 : 300);
        return new GridShape(
                2 + random.nextInt(6),
                1 + random.nextInt(8),
                cellPoints,
                2 * cellPoints,
                depth > 0 && random.nextBoolean() ? smallGrid(random, depth - 1) : null,
                depth > 0 && random.nextBoolean() ? smallGrid(random, depth - 1) : null);
    }

    /** A real profile, or small shapes in blocks of one zone. */
    public static DocValuesFormat random(Random random) {
        return random.nextBoolean()
                ? new RangeBoxDocValuesFormat(RandomPicks.randomFrom(random, Profile.values()))
                : small(random.nextLong());
    }

    /** Shapes in which a few hundred points make every kind of nested structure. */
    public static DocValuesFormat nested() {
        GridShape leaf = new GridShape(3, 3, 8, 32, null, null);
        SidedShape sided = new SidedShape(7, 3, 3, 6, 4, 1, 2, 7);
        return new RangeBoxDocValuesFormat("nested", axes -> {
            SolidShape solid = new SolidShape(new GridShape(3, 3, 8, 16, leaf, leaf), 3, 3, -1, 0);
            return new Shapes(shapes(Profile.GUARANTEED, 2).plane(), solid, axes <= 4 ? sided : null, true, 1, 0);
        });
    }

    public static DocValuesFormat small(long seed) {
        return new RangeBoxDocValuesFormat("small " + seed, axes -> {
            Random random = new Random(seed);
            SidedShape sided = axes == 3 && seed % 2 == 0 ? new SidedShape(9, 5, 6, 8, 6, 2, 2, 7) : null;
            return new Shapes(smallTree(random), smallSolid(random), sided, random.nextBoolean(), 1, 0);
        });
    }
}
