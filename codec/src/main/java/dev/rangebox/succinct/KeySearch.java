package dev.rangebox.succinct;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import java.io.IOException;

/**
 * {@link SortedKeys#countBelow} in steps that each wait for memory once: every level of samples, the handle of the key's
 * run, and the run.
 */
public final class KeySearch implements Loads.Search {
    // The steps after those of the levels, which count down to zero.
    private static final int HANDLE = -1;
    private static final int RUN = -2;

    private final SortedKeys keys;
    private final Memory memory;
    private final long key;
    private int level;

    /** How many keys of the last level that was searched are less. */
    private int below;

    /** A search for the number of keys that are less than one. */
    public KeySearch(SortedKeys keys, Memory memory, long key) {
        this.keys = keys;
        this.memory = memory;
        this.key = key;
        this.level = keys.firsts().levelsAbove();
    }

    @Override
    public boolean step(Loads loads) throws IOException {
        if (level == RUN) {
            below = keys.countBelow(memory, key, below);
            return false;
        }
        if (level == HANDLE) {
            keys.loadRun(loads, memory, below - 1);
        } else {
            below = keys.firsts().level(level).countBelow(memory, key, below);
            if (level > 0) {
                keys.firsts().level(level - 1).load(loads, memory, below);
            } else if (below == 0) {
                return false;
            } else {
                keys.loadHandle(loads, memory, below - 1);
            }
        }
        level--;
        return true;
    }

    /** How many keys are less, once the search has ended. */
    public int result() {
        return below;
    }
}
