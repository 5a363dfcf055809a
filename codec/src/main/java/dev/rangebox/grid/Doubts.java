package dev.rangebox.grid;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Hits;
import java.io.IOException;

/**
 * Points that a comparison could not decide, mostly because their coordinates are coarse. Settling one takes two cache
 * misses, for its slot and for that slot's rank, so they wait here until many can be settled together.
 */
final class Doubts {
    private static final int BATCH = 32;

    private final Memory memory;
    private final Loads loads;
    private final Hits hits;
    private final Run[] runs = new Run[BATCH];
    private final int[] indexes = new int[BATCH];
    private final int[] slots = new int[BATCH];
    private int size;

    Doubts(Memory memory, Loads loads, Hits hits) {
        this.memory = memory;
        this.loads = loads;
        this.hits = hits;
    }

    /** Adds the point at {@code start + i} of a run for each bit i. */
    void add(Run run, int start, long lanes) throws IOException {
        for (; lanes != 0; lanes &= lanes - 1) {
            if (size == BATCH) {
                settle();
            }
            runs[size] = run;
            indexes[size++] = start + Long.numberOfTrailingZeros(lanes);
        }
    }

    /** Hands over those that are hits. */
    void settle() throws IOException {
        for (int i = 0; i < size; i++) {
            slots[i] = runs[i].points.slots().get(memory, indexes[i]);
        }
        for (int i = 0; i < size; i++) {
            Run run = runs[i];
            for (int rest = run.axes; rest != 0; rest &= rest - 1) {
                int axis = Integer.numberOfTrailingZeros(rest);
                run.points
                        .column(axis)
                        .loadSource(loads, memory, indexes[i], slots[i], run.box.from(axis), run.box.to(axis));
            }
        }
        loads.run();
        for (int i = 0; i < size && !hits.isDone(); i++) {
            Run run = runs[i];
            if (run.points.holds(memory, indexes[i], run.box, run.axesOf(indexes[i]))) {
                hits.add(slots[i]);
            }
        }
        size = 0;
    }
}
