package dev.rangebox.succinct;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import java.io.IOException;

/** Stored integers that are read one at a time or in runs. */
public sealed interface IntSequence permits PackedArray, RankColumn {
    /** The value at an index. */
    int get(Memory memory, int index) throws IOException;

    /** Copies {@code count} values from an index on, each plus {@code base}, to {@code target} from {@code offset} on. */
    void copy(Memory memory, int from, int count, int base, int[] target, int offset) throws IOException;

    /** Asks for the first bytes that a read of the value at an index will need. */
    void load(Loads loads, Memory memory, int index);
}
