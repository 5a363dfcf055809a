package dev.rangebox.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/** Points in rank space, with the brute-force answers that a structure over them must give. */
public final class RankSpace {
    private final int[][] ranks;
    private final int size;

    public RankSpace(int[][] ranks) {
        this.ranks = ranks;
        this.size = ranks[0].length;
    }

    public int[][] ranks() {
        return ranks;
    }

    /** Writes a header that holds a structure's header, and then each axis's column. */
    public long writeWith(Output out, long structure) throws IOException {
        long[] header = new long[1 + ranks.length * RankColumn.FIELDS];
        header[0] = structure;
        for (int axis = 0; axis < ranks.length; axis++) {
            RankColumn.write(out, ranks[axis], size, header, 1 + axis * RankColumn.FIELDS);
        }
        return out.header(header);
    }

    public RankColumn[] columns(Written written) throws IOException {
        RankColumn[] columns = new RankColumn[ranks.length];
        for (int axis = 0; axis < ranks.length; axis++) {
            columns[axis] = RankColumn.read(written, written.header(), 1 + axis * RankColumn.FIELDS);
        }
        return columns;
    }

    /** A box near some point, with each side free, near or far. */
    public RankBox randomBox(Random random) {
        RankBox box = RankBox.all(ranks.length, size);
        int slot = random.nextInt(size);
        for (int axis = 0; axis < ranks.length; axis++) {
            int centre = random.nextInt(8) == 0 ? random.nextInt(size) : ranks[axis][slot];
            int scale = random.nextInt(3) == 0 ? 1 + (size >> random.nextInt(12)) : size;
            box = box.within(axis, centre - random.nextInt(scale), centre + 1 + random.nextInt(scale));
        }
        return box;
    }

    public int[] inside(RankBox box) {
        IntStream slots = IntStream.range(0, size);
        for (int axis = 0; axis < ranks.length; axis++) {
            int[] onAxis = ranks[axis];
            int from = box.from(axis);
            int to = box.to(axis);
            slots = slots.filter(slot -> onAxis[slot] >= from && onAxis[slot] < to);
        }
        return slots.toArray();
    }

    /** Asks a random box in every way that there is. */
    public void check(Memory memory, RangeIndex index, Random random, String label) throws IOException {
        RankBox box = randomBox(random);
        String message = label + " " + box;
        int[] expected = inside(box);

        Hits listed = search(memory, index, box, Hits.list(size));
        assertArrayEquals(
                expected,
                Arrays.stream(listed.slots(), 0, listed.count()).sorted().toArray(),
                message);
        assertEquals(expected.length, search(memory, index, box, Hits.counter()).count(), message);
        assertEquals(expected.length, search(memory, index, box, Hits.list(5)).count(), message);
        assertEquals(
                expected.length <= 5, search(memory, index, box, Hits.atMost(5)).isComplete(), message);
        assertEquals(expected.length == 0, index.isEmpty(memory, box), message);
        long[] bits = new long[size / Long.SIZE + 1];
        search(memory, index, box, Hits.marking(bits));
        assertArrayEquals(expected, BitSet.valueOf(bits).stream().toArray(), message);

        int axis = random.nextBoolean() ? ranks.length - 1 : random.nextInt(ranks.length);
        int sign = random.nextBoolean() ? -1 : 1;
        int every = 1 + random.nextInt(3);
        BestRanks best = new BestRanks(axis, sign < 0, 1 + random.nextInt(20), slot -> slot % every == 0);
        index.best(memory, box, best);
        int[] expectedBest = Arrays.stream(expected)
                .filter(slot -> slot % every == 0)
                .boxed()
                .sorted(Comparator.comparingInt(slot -> sign * ranks[axis][slot]))
                .limit(best.size())
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        assertArrayEquals(expectedBest, Arrays.stream(best.slots()).sorted().toArray(), message + " by " + axis);
    }

    public static Hits search(Memory memory, RangeIndex index, RankBox box, Hits hits) throws IOException {
        index.search(memory, box, hits);
        return hits;
    }
}
