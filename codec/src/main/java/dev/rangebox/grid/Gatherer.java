package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/** Takes the runs of points that one search of a grid leads to. Reporting and range minimum differ only here. */
abstract sealed class Gatherer {
    /** The most words of 64 points that are compared at once. */
    private static final int WORDS = 16;

    final Memory memory;

    private Gatherer(Memory memory) {
        this.memory = memory;
    }

    /** Takes the points of a run that are in a box on the given axes. On the other axes, they all are. */
    abstract void take(PointList points, int from, int to, RankBox box, int axes) throws IOException;

    /** Whether the search may stop. */
    boolean isDone() {
        return false;
    }

    /** The least z that is still of use. */
    int zFrom() {
        return 0;
    }

    /** One past the greatest z that is still of use. */
    int zTo() {
        return Integer.MAX_VALUE;
    }

    /** Counts or reports every point. */
    static final class All extends Gatherer {
        private final Hits hits;
        private final long[] masks = new long[WORDS];

        All(Memory memory, Hits hits) {
            super(memory);
            this.hits = hits;
        }

        @Override
        void take(PointList points, int from, int to, RankBox box, int axes) throws IOException {
            if (axes == 0) {
                if (hits.announce(to - from)) {
                    hits.putSlice(memory, points.slots(), from, to);
                }
                return;
            }
            for (int start = from; start < to && !hits.isDone(); start += WORDS * Long.SIZE) {
                int words = points.compare(memory, start, Math.min(to - start, WORDS * Long.SIZE), box, axes, masks);
                hits.addMasked(memory, points.slots(), start, masks, words);
            }
        }

        @Override
        boolean isDone() {
            return hits.isDone();
        }
    }

    /** Takes no point, but starts to fetch the runs that must be compared, so that a cold search waits once for all. */
    static final class Ahead extends Gatherer {
        /** A search may stop early, so it asks for no more than this. */
        static final int MAX_RUNS = 256;

        private int runs;

        Ahead(Memory memory) {
            super(memory);
        }

        @Override
        void take(PointList points, int from, int to, RankBox box, int axes) throws IOException {
            runs++;
            for (int rest = axes; rest != 0; rest &= rest - 1) {
                points.column(Integer.numberOfTrailingZeros(rest)).prefetch(memory, from, to);
            }
        }

        @Override
        boolean isDone() {
            return runs >= MAX_RUNS;
        }
    }

    /** Keeps the best few by z. It reads each z-sorted run from its better end, until no point can earn a place. */
    static final class Best extends Gatherer {
        private final BestRanks best;
        private final long[] masks = new long[WORDS];

        Best(Memory memory, BestRanks best) {
            super(memory);
            this.best = best;
        }

        @Override
        void take(PointList points, int from, int to, RankBox box, int axes) throws IOException {
            RankColumn zs = points.column(points.z());
            boolean descending = best.descending();
            // Until the places are full, no point can be too late.
            int step = best.isFull() ? Long.SIZE : WORDS * Long.SIZE;
            for (int done = 0; done < to - from; done += step) {
                int count = Math.min(step, to - from - done);
                int start = descending ? to - done - count : from + done;
                if (isTooLate(zs, descending ? start + count - 1 : start)) {
                    return;
                }
                int words = points.compare(memory, start, count, box, axes, masks);
                for (int i = 0; i < words; i++) {
                    int word = descending ? words - 1 - i : i;
                    if (masks[word] != 0 && !offer(points, start + word * Long.SIZE, masks[word])) {
                        return;
                    }
                }
            }
        }

        /** Offers the points of a mask from its better end. Returns false once they come too late. */
        private boolean offer(PointList points, int start, long mask) throws IOException {
            RankColumn zs = points.column(points.z());
            while (mask != 0) {
                long bit = best.descending() ? Long.highestOneBit(mask) : Long.lowestOneBit(mask);
                int index = start + Long.numberOfTrailingZeros(bit);
                if (isTooLate(zs, index)) {
                    return false;
                }
                best.offer(zs.get(memory, index), points.slots().get(memory, index));
                mask ^= bit;
            }
            return true;
        }

        private boolean isTooLate(RankColumn zs, int index) throws IOException {
            return !zs.isWithin(memory, index, best.from(), best.to());
        }

        @Override
        int zFrom() {
            return best.from();
        }

        @Override
        int zTo() {
            return best.to();
        }
    }
}
