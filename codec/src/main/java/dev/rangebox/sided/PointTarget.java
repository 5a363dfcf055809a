package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import java.io.IOException;

/** Where the points of one search go. Reporting and range minimum differ only here. */
sealed interface PointTarget {
    Memory memory();

    /** Whether a point with this rank on z is still of use. If not, no point beyond it is. */
    boolean wants(int z);

    void take(int z, int slot) throws IOException;

    /** Whether the best points are those with the greatest z. */
    boolean descending();

    /** Takes every point, until it has enough. */
    record Every(Memory memory, Hits hits) implements PointTarget {
        @Override
        public boolean wants(int z) {
            return !hits.isDone();
        }

        @Override
        public void take(int z, int slot) {
            hits.add(slot);
        }

        @Override
        public boolean descending() {
            return false;
        }
    }

    /** Holds back up to a few points, to learn whether a box has more. */
    final class Handful implements PointTarget {
        private static final int MOST = 6;

        private final Memory memory;
        private final int[] zs = new int[MOST + 1];
        private final int[] slots = new int[MOST + 1];
        private int count;

        Handful(Memory memory) {
            this.memory = memory;
        }

        @Override
        public Memory memory() {
            return memory;
        }

        @Override
        public boolean wants(int z) {
            return count <= MOST;
        }

        @Override
        public void take(int z, int slot) {
            zs[count] = z;
            slots[count++] = slot;
        }

        @Override
        public boolean descending() {
            return false;
        }

        /** Hands the points on if they are all that the box has, and returns whether they are. */
        boolean handOn(PointTarget target) throws IOException {
            for (int i = 0; i < count && count <= MOST; i++) {
                target.take(zs[i], slots[i]);
            }
            return count <= MOST;
        }
    }

    /** Keeps the best few by z, and wants less as its places fill. */
    record BestFew(Memory memory, BestRanks best) implements PointTarget {
        @Override
        public boolean wants(int z) {
            return z >= best.from() && z < best.to();
        }

        @Override
        public void take(int z, int slot) throws IOException {
            best.offer(z, slot);
        }

        @Override
        public boolean descending() {
            return best.descending();
        }
    }
}
