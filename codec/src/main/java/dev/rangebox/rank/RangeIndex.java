package dev.rangebox.rank;

import dev.rangebox.io.Memory;
import java.io.IOException;

/** A structure over points in rank space. */
public interface RangeIndex {
    /** Hands the points of a box, which has ranks on every axis, to {@code hits}. */
    void search(Memory memory, RankBox box, Hits hits) throws IOException;

    /** A rough time to count a box, in nanoseconds. It only chooses between plans, and reads next to nothing. */
    float cost(Memory memory, RankBox box) throws IOException;

    /** A rough time to find a hit's slot, beyond reading it from a slice, in nanoseconds. */
    default float hitCost() {
        return 0;
    }

    /** Whether a box that is bounded on only this axis is listed as one slice, in O(1 + k) probes. */
    default boolean hasOrder(int axis) {
        return false;
    }

    /** Whether a box holds no point. The search stops at the first that it finds. */
    default boolean isEmpty(Memory memory, RankBox box) throws IOException {
        Hits hits = Hits.atMost(0);
        search(memory, box, hits);
        return hits.count() == 0;
    }

    /** Offers {@code best} enough points of a box that it ends up with the best of them all. */
    void best(Memory memory, RankBox box, BestRanks best) throws IOException;
}
