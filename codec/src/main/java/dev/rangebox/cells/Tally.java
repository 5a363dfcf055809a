package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Group;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;

/** One thing that each cell keeps about a column, for a metric or a gathering. */
abstract class Tally {
    /** At most the heap for a place, beside what it allocates when the place is first used. */
    static final int BYTES = 16;

    final int column;
    final CodeColumn values;

    /** The index of its metric or gathering in the breakdown. */
    final int index;

    Tally(int column, CodeColumn values, int index) {
        this.column = column;
        this.values = values;
        this.index = index;
    }

    /** Makes room for so many places. */
    abstract void grow(int places);

    /**
     * Adds each entry of a strip at its place. A weighted entry counts as so many, and perhaps as none.
     *
     * @param sign -1 to take them away, which only a {@link WholeSum} is asked to
     */
    abstract void add(Strip strip, int sign) throws IOException;

    /** Adds what it has at a place to a group. */
    abstract void addTo(Group group, int place) throws IOException;

    /** Empties a place. */
    abstract void clear(int place);
}
