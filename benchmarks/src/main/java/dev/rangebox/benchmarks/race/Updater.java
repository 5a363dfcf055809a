package dev.rangebox.benchmarks.race;

import java.io.IOException;
import java.util.List;

/** Goes round the documents of an index that have ids, in random order, and indexes them again as they are. */
public final class Updater {
    private final List<Integer> rows;
    private int next;

    public Updater(KeptIndex index) throws IOException {
        rows = index.updatableRows();
    }

    /** Updates the next documents of that index, which may be reached over another connection. */
    public void update(KeptIndex index, int count) throws IOException {
        for (int left = rows.isEmpty() ? 0 : count; left > 0; ) {
            int to = Math.min(rows.size(), next + left);
            index.update(rows.subList(next, to));
            left -= to - next;
            next = to % rows.size();
        }
    }
}
