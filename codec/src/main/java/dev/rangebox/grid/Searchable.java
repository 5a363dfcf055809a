package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.RankBox;
import java.io.IOException;

/** A structure over some of the points that takes any box. */
sealed interface Searchable permits Grid, RangeTree {
    void search(Gatherer gatherer, RankBox box) throws IOException;

    /** A rough time to count a box, in nanoseconds. */
    float cost(Memory memory, RankBox box) throws IOException;
}
