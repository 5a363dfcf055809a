package dev.rangebox.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.TestFormats;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrefetchTest {
    private static final int SIZE = 1 << 18;
    private static final int PAGE = 512;

    @Test
    void aColdSearchAsksForMostOfItsPagesBeforeItReadsThem() throws IOException {
        int[][] ranks = Input.UNIFORM.ranks(new Random(3), 3, SIZE);
        RankSpace space = new RankSpace(ranks);
        SolidShape shape = TestFormats.shapes(Profile.BALANCED, 3).solid();
        Written written = Written.of(out -> space.writeWith(out, SolidIndex.write(out, shape, ranks)));
        SolidIndex index = new SolidIndex(written, written.field(written.header(), 0), space.columns(written));
        RankBox half = RankBox.all(3, SIZE).with(0, 9000, SIZE / 2).with(1, 7000, SIZE / 2);
        // The first is walked in the order of x, and the second goes to a row of the grid.
        for (RankBox box : List.of(half.with(0, 5000, 5040), half.with(1, 5000, 5040))) {
            Cold memory = new Cold(written);
            assertEquals(
                    space.inside(box).length,
                    RankSpace.search(memory, index, box, Hits.counter()).count());
            int read = memory.read.cardinality();
            assertTrue(2 * memory.waitedFor < read, memory.waitedFor + " of " + read + " pages for " + box);
            space.check(memory, index, new Random(4), "cold");
        }
    }

    private static final class Cold extends Memory {
        private final Memory bytes;
        private final BitSet requested = new BitSet();
        private final BitSet read = new BitSet();
        private int waitedFor;

        Cold(Memory bytes) {
            this.bytes = bytes;
        }

        @Override
        public boolean mayBeCold() {
            return true;
        }

        @Override
        public void prefetch(long at, long length) {
            requested.set((int) at / PAGE, (int) (at + length - 1) / PAGE + 1);
        }

        private long note(long at) {
            int page = (int) at / PAGE;
            waitedFor += read.get(page) || requested.get(page) ? 0 : 1;
            read.set(page);
            return at;
        }

        @Override
        public int getByte(long at) throws IOException {
            return bytes.getByte(note(at));
        }

        @Override
        public int getShort(long at) throws IOException {
            return bytes.getShort(note(at));
        }

        @Override
        public int getInt(long at) throws IOException {
            return bytes.getInt(note(at));
        }

        @Override
        public long getLong(long at) throws IOException {
            return bytes.getLong(note(at));
        }
    }
}
