package dev.rangebox.sided;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.rank.Hits;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers and the probes of each part alone. */
class SidedPartsTest {
    private static Interval anyRange(Random random, int limit) {
        int from = random.nextInt(limit);
        return new Interval(from, from + 1 + random.nextInt(limit - from));
    }

    /** A search for the points below a z, each of which is its own slot. The slots are the header's second field. */
    private static NodeSearch below(int z, int size, Written memory, Hits hits) throws IOException {
        return new NodeSearch(
                new PointTarget.Every(memory, hits),
                SidedShape.STANDARD,
                new SortedRanks(size, 0, size, PackedArray.of(0), null),
                PackedArray.of(memory.field(memory.header(), 1)),
                new Interval(0, z),
                false);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 9, 16, 17, 24})
    void lanesCompareExactlyInFewProbes(int bits) throws IOException {
        Random random = new Random(bits);
        int crowd = Math.min(1 << bits, 700);
        int[] values = random.ints(300, (1 << bits) - crowd, 1 << bits).toArray();
        Written memory = Written.of(out -> out.header(LaneColumn.write(out, values, values.length)));
        LaneColumn column = LaneColumn.read(memory, memory.field(memory.header(), 0));
        for (int query = 0; query < 500; query++) {
            int start = random.nextInt(values.length - Long.SIZE);
            Interval range = anyRange(random, crowd + 4).minus(crowd + 2 - (1 << bits));
            memory.takeProbes();
            long mask = column.retainExactly(memory, start, column.retainRoughly(memory, start, -1, range), range);
            assertTrue(memory.takeProbes() <= 8);
            for (int lane = 0; lane < Long.SIZE; lane++) {
                assertEquals(range.contains(values[start + lane]), (mask >>> lane & 1) == 1);
            }
            assertEquals(values[start], column.get(memory, start));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4096, 4097, 300_000})
    void reducesToRankSpaceInFewProbes(int size) throws IOException {
        Random random = new Random(size);
        int[] sorted = new int[size];
        Arrays.setAll(sorted, i -> i == 0 ? 5 : sorted[i - 1] + 1 + (i / 3000 % 2 == 0 ? random.nextInt(100) : 0));
        Written memory = Written.of(out -> SortedRanks.write(out, sorted));
        SortedRanks ranks = SortedRanks.read(memory, memory.header());
        long probes = 0;
        for (int query = 0; query < 5000; query++) {
            int key = query % 2 == 0 ? sorted[random.nextInt(size)] : random.nextInt(sorted[size - 1] + 3);
            int found = Arrays.binarySearch(sorted, key);
            assertEquals(found < 0 ? ~found : found, ranks.countBelow(memory, key));
            probes += memory.takeProbes();
        }
        assertTrue(probes < 5000 * 24, probes + " probes");
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void aGridTakesConstantProbesForEachHit(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        int size = 50_000;
        int widthBits = 10;
        int[][] ranks = input.ranks(random, 3, size);
        int[] along = ZOrder.placed(ranks[0], ranks[2]);
        int[] heights = ZOrder.placed(ranks[1], ranks[2]);
        int[] zs = ZOrder.indexes(size);
        Written memory = Written.of(out -> out.header(
                ColumnGrid.write(out, SidedShape.STANDARD, along, heights, zs, widthBits),
                PackedArray.write(out, zs, size)));
        int columns = Math.ceilDiv(size, 1 << widthBits);
        ColumnGrid grid = new ColumnGrid(memory, memory.field(memory.header(), 0), size, columns);
        for (int query = 0; query < 200; query++) {
            Interval across = anyRange(random, columns);
            Interval up = anyRange(random, size);
            int z = 1 + random.nextInt(size >> random.nextInt(12));
            Hits hits = Hits.list(size);
            memory.takeProbes();
            grid.search(below(z, size, memory, hits), across, up);
            assertTrue(memory.takeProbes() <= 180 + 40L * hits.count());
            long expected = IntStream.range(0, z)
                    .filter(point -> across.contains(along[point] >>> widthBits) && up.contains(heights[point]))
                    .count();
            assertEquals(expected, hits.count());
        }
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void aQuadrantYieldsItsLowestPointsInFewProbes(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        int size = 1 << 13;
        int depth = SidedShape.STANDARD.depth();
        int[][] ranks = input.ranks(random, 3, size);
        int[] along = ZOrder.placed(ranks[0], ranks[2]);
        int[] heights = ZOrder.placed(ranks[1], ranks[2]);
        Written memory = Written.of(out -> out.header(
                QuadrantLists.write(out, depth, along, heights, size),
                PackedArray.write(out, ZOrder.indexes(size), size),
                PackedArray.write(out, ZOrder.placed(ranks[2], ranks[0]), size)));
        long header = memory.field(memory.header(), 0);
        PackedArray zs = PackedArray.of(memory.field(memory.header(), 2));
        for (int query = 0; query < 300; query++) {
            Interval across = reachingAnEnd(random, size);
            Interval up = reachingAnEnd(random, size);
            int z = 1 + random.nextInt(size >> random.nextInt(8));
            Hits hits = Hits.list(size);
            NodeSearch search = below(z, size, memory, hits);
            memory.takeProbes();
            boolean complete = QuadrantLists.search(search, header, zs, new Interval(0, size), size, across, up);
            assertTrue(memory.takeProbes() <= 55 + 3L * hits.count());
            int[] expected = IntStream.range(0, z)
                    .filter(point -> across.contains(along[point]) && up.contains(heights[point]))
                    .toArray();
            assertTrue(complete ? hits.count() == expected.length : hits.count() >= depth);
            assertTrue(Arrays.equals(expected, 0, hits.count(), hits.slots(), 0, hits.count()));
        }
    }

    private static Interval reachingAnEnd(Random random, int size) {
        int length = 1 + random.nextInt(size >> random.nextInt(6));
        return random.nextBoolean() ? new Interval(0, length) : new Interval(size - length, size);
    }

    @ParameterizedTest
    @EnumSource(Input.class)
    void aCuttingTakesLinearSpace(Input input) {
        int depth = 8;
        for (int size : new int[] {1 << 11, 1 << 14}) {
            int[][] ranks = input.ranks(new Random(size), 3, size);
            for (int mirrored = 0; mirrored < 8; mirrored++) {
                int[][] view = ranks.clone();
                for (int axis = 0; axis < 3; axis++) {
                    view[axis] = (mirrored >> axis & 1) == 0 ? ranks[axis] : ZOrder.map(ranks[axis], r -> size - 1 - r);
                }
                int corners = new CuttingSweep(
                                ZOrder.placed(view[2], view[0]), ZOrder.placed(view[1], view[2]), size, depth)
                        .conflictLists()
                        .size();
                assertTrue(corners <= 6 * size / depth, corners + " corners for " + size + " points");
            }
        }
    }

    /** So many boundaries widen the trie's nodes. */
    @Test
    void pointLocationFindsTheLastStrokeOverAPoint() throws IOException {
        Random random = new Random(1);
        int width = 20_000;
        Interval[] strokes = new Interval[4000];
        RegionTrie.Painter painter = new RegionTrie.Painter();
        for (int region = 0; region < strokes.length; region++) {
            strokes[region] = region == 0 ? new Interval(0, width) : anyRange(random, width);
            painter.paint(region / 2, strokes[region].from(), strokes[region].to(), region);
        }
        Written memory = Written.of(out -> {
            long[] header = new long[RegionTrie.FIELDS];
            painter.write(out, header, 0);
            return out.header(header);
        });
        for (int query = 0; query < 20_000; query++) {
            int x = random.nextInt(width);
            int time = random.nextInt(strokes.length / 2);
            int expected = 2 * time + 1;
            while (!strokes[expected].contains(x)) {
                expected--;
            }
            assertEquals(expected, RegionTrie.locate(memory, memory.header(), 0, x, time));
            assertTrue(memory.takeProbes() <= 70);
        }
    }
}
