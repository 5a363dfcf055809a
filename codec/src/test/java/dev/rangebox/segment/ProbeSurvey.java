package dev.rangebox.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.format.Profile;
import dev.rangebox.rank.RankBox;
import dev.rangebox.search.Box;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Finds the most probes that each kind of search takes on one segment, from the query's keys to its documents. */
final class ProbeSurvey {
    private static final int QUERIES = 48;

    /** One query in so many is also compared with brute force. */
    private static final int CHECKED = 16;

    /** The keys of neighbouring ranks are about so far apart. */
    private static final int SPREAD = 1 << 10;

    enum Work {
        /** Counting a box with no hit. */
        EMPTY,
        /** Counting up to eight hits. */
        COUNT,
        /** Listing them. */
        LIST,
        /** Listing up to eight hits of a box that covers the segment on every axis but one. */
        ONE_AXIS,
        /** Listing up to 60 hits. */
        DOZENS,
        /** Listing up to 1,000 hits, which are too many for the paper's structure. */
        HUNDREDS,
        /** The best hit by the last axis, in a box that is open at the better end. */
        OPEN_TOP,
        /** The same in any box. */
        CLOSED_TOP
    }

    /** Each grows around a random place until it holds its number of hits, or would hold one. */
    private enum Shape {
        CUBE,
        SLAB,
        NEEDLE,
        /** As large as an empty cube can be, so it all but touches a diagonal or a plane. */
        NEAR_MISS,
        /** Nearly an orthant, whose corner just pokes through the points. */
        CORNER,
        /** A slab that leaves out no point on its long axes. */
        SHEET
    }

    /** @param bytes of the whole field, for each point */
    record Cost(Map<Work, Long> probes, long bytes) {
        long of(Work work) {
            return probes.get(work);
        }
    }

    private final RankSpace space;
    private final int axes;
    private final int size;
    private final ProbedSegment segment;
    private final Map<Work, Long> worst = new EnumMap<>(Work.class);

    private ProbeSurvey(int[][] ranks, ProbedSegment segment) {
        this.space = new RankSpace(ranks);
        this.axes = ranks.length;
        this.size = ranks[0].length;
        this.segment = segment;
    }

    /** @param byTime whether the documents are in the order of the first axis */
    static Cost of(Path folder, Profile profile, Input input, boolean byTime, int axes, int log) throws IOException {
        Random random = new Random(log);
        int[][] drawn = input.ranks(random, axes, 1 << log);
        int[][] ranks = byTime ? inOrderOfFirstAxis(drawn) : drawn;
        long[][] keys = Arrays.stream(ranks)
                .map(axis -> Arrays.stream(axis)
                        .mapToLong(rank -> (long) rank * SPREAD + random.nextInt(SPREAD))
                        .toArray())
                .toArray(long[][]::new);
        try (ProbedSegment segment = new ProbedSegment(folder, profile, keys)) {
            ProbeSurvey survey = new ProbeSurvey(ranks, segment);
            for (Shape shape : Shape.values()) {
                for (int query = 0; query < QUERIES; query++) {
                    survey.ask(shape, random, query % CHECKED == 0);
                }
            }
            Cost cost = new Cost(survey.worst, segment.bytes() >> log);
            System.out.printf(
                    "%s, %s%s, %d axes, 2^%d: %s%n", profile, input, byTime ? " by time" : "", axes, log, cost);
            return cost;
        }
    }

    private static int[][] inOrderOfFirstAxis(int[][] ranks) {
        int[][] moved = new int[ranks.length][ranks[0].length];
        for (int axis = 0; axis < ranks.length; axis++) {
            for (int slot = 0; slot < ranks[0].length; slot++) {
                moved[axis][ranks[0][slot]] = ranks[axis][slot];
            }
        }
        return moved;
    }

    private void ask(Shape shape, Random random, boolean checked) throws IOException {
        long seed = random.nextLong();
        RankBox empty = grow(shape, seed, 0);
        segment.takeProbes();
        if (segment.count(inKeys(empty)) == 0) {
            note(Work.EMPTY);
        }
        RankBox few = shape == Shape.NEAR_MISS ? empty : grow(shape, seed, 8);
        segment.takeProbes();
        int count = segment.count(inKeys(few));
        note(Work.COUNT);
        assertEquals(count, list(few, shape == Shape.SHEET ? Work.ONE_AXIS : Work.LIST, checked));
        if (shape != Shape.NEAR_MISS) {
            list(grow(shape, seed, 60), Work.DOZENS, checked);
            list(grow(shape, seed, 1000), Work.HUNDREDS, checked);
        }
        int z = axes - 1;
        boolean descending = random.nextBoolean();
        for (RankBox any : List.of(few, box(shape, seed, size >> (1 + random.nextInt(8))))) {
            RankBox open = descending ? any.with(z, any.from(z), size) : any.with(z, 0, any.to(z));
            top(open, descending, Work.OPEN_TOP, checked);
            top(any, descending, Work.CLOSED_TOP, checked);
        }
    }

    private int list(RankBox box, Work work, boolean checked) throws IOException {
        segment.takeProbes();
        int[] docs = segment.list(inKeys(box), 1001);
        note(work);
        if (checked) {
            assertArrayEquals(space.inside(box), docs, box.toString());
        }
        return docs.length;
    }

    private void top(RankBox box, boolean descending, Work work, boolean checked) throws IOException {
        segment.takeProbes();
        int[] docs = segment.top(inKeys(box), descending);
        note(work);
        if (checked) {
            int[] zs = space.ranks()[axes - 1];
            int[] best = Arrays.stream(space.inside(box))
                    .boxed()
                    .min(Comparator.comparingInt(doc -> descending ? -zs[doc] : zs[doc]))
                    .stream()
                    .mapToInt(doc -> doc)
                    .toArray();
            assertArrayEquals(best, docs, box.toString());
        }
    }

    private void note(Work work) {
        worst.merge(work, segment.takeProbes(), Math::max);
    }

    private Box inKeys(RankBox ranks) {
        Box.Builder box = Box.builder(axes);
        for (int axis = 0; axis < axes; axis++) {
            box.range(axis, (long) ranks.from(axis) * SPREAD, (long) ranks.to(axis) * SPREAD - 1);
        }
        return box.build();
    }

    private RankBox grow(Shape shape, long seed, int hits) throws IOException {
        int reach = 0;
        for (int step = size / 2; step > 0; step /= 2) {
            reach += segment.count(inKeys(box(shape, seed, reach + step))) <= hits ? step : 0;
        }
        return box(shape, seed, reach);
    }

    private RankBox box(Shape shape, long seed, int reach) {
        Random random = new Random(seed);
        int odd = random.nextInt(axes);
        RankBox box = RankBox.all(axes, size);
        for (int axis = 0; axis < axes; axis++) {
            int centre = random.nextInt(size);
            int margin = shape == Shape.SHEET ? 0 : 1 + random.nextInt(size / 8);
            boolean flat = shape == Shape.SLAB || shape == Shape.SHEET;
            if (axis == odd ? shape == Shape.NEEDLE : flat) {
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
