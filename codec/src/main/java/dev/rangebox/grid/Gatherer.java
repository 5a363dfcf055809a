package dev.rangebox.grid;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Takes the runs of points that one search of a grid leads to. Reporting and range minimum differ only here. */
abstract sealed class Gatherer {
    /** The most words of 64 points that are compared at once. */
    private static final int WORDS = 16;

    final Memory memory;

    private Gatherer(Memory memory) {
        this.memory = memory;
    }

    /** Takes the points of a run that are in its box. */
    abstract void take(Run run) throws IOException;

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

    /**
     * Counts or reports every point. It holds back a few runs and loads them together, so that their cache misses overlap.
     * The hits are complete only after {@link #finish}.
     */
    static final class All extends Gatherer {
        private static final int HELD_RUNS = 16;

        /** Up to so many hits of one comparison have their slots on nearly as many cache lines. */
        private static final int SCATTERED = 48;

        private final Hits hits;
        private final Loads loads = new Loads();
        private final long[] masks = new long[WORDS];
        private final long[] doubtful = new long[WORDS];
        private final Run[] runs = new Run[HELD_RUNS];
        private int held;
        private @Nullable Doubts doubts;

        All(Memory memory, Hits hits) {
            super(memory);
            this.hits = hits;
        }

        @Override
        void take(Run run) throws IOException {
            run.load(loads, memory);
            runs[held++] = run;
            if (held == runs.length) {
                readHeld();
            }
        }

        /** Hands over all that was held back. */
        void finish() throws IOException {
            readHeld();
            if (doubts != null) {
                doubts.settle();
            }
        }

        private void readHeld() throws IOException {
            loads.run();
            for (int i = 0; i < held && !hits.isDone(); i++) {
                Run run = runs[i];
                if (!run.isSparse() && !run.seek(memory)) {
                    continue;
                }
                if (run.axes != 0) {
                    compare(run);
                } else if (hits.announce(run.to - run.from)) {
                    hits.putSlice(memory, run.points.slots(), run.from, run.to);
                }
            }
            held = 0;
        }

        private void compare(Run run) throws IOException {
            for (int start = run.from; start < run.to && !hits.isDone(); start += WORDS * Long.SIZE) {
                int count = Math.min(run.to - start, WORDS * Long.SIZE);
                int words = run.points.compare(memory, start, count, run.box, run.axes, masks, doubtful);
                int found = 0;
                for (int word = 0; word < words; word++) {
                    if (masks[word] != 0) {
                        int first = start + word * Long.SIZE;
                        long unsure = masks[word] & (doubtful[word] | run.unsought(first));
                        if (unsure != 0) {
                            doubts = doubts == null ? new Doubts(memory, loads, hits) : doubts;
                            doubts.add(run, first, unsure);
                        }
                        masks[word] &= ~unsure;
                        found += Long.bitCount(masks[word]);
                    }
                    doubtful[word] = 0;
                }
                if (found > 1 && found <= SCATTERED && hits.wouldKeep(found)) {
                    loadSlots(run, start, words);
                }
                hits.addMasked(memory, run.points.slots(), start, masks, words);
            }
        }

        private void loadSlots(Run run, int start, int words) {
            for (int word = 0; word < words; word++) {
                for (long lanes = masks[word]; lanes != 0; lanes &= lanes - 1) {
                    run.points
                            .slots()
                            .load(loads, memory, start + word * Long.SIZE + Long.numberOfTrailingZeros(lanes));
                }
            }
            loads.run();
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
        void take(Run run) throws IOException {
            if (run.seek(memory)) {
                runs++;
                for (int rest = run.axes; rest != 0; rest &= rest - 1) {
                    run.points.column(Integer.numberOfTrailingZeros(rest)).prefetch(memory, run.from, run.to);
                }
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
        void take(Run run) throws IOException {
            if (!run.seek(memory)) {
                return;
            }
            PointList points = run.points;
            int from = run.from;
            int to = run.to;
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
                int words = points.compare(memory, start, count, run.box, run.axes, masks, null);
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
