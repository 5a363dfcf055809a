package dev.rangebox.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/**
 * Guesses whether a mapping is in the page cache, and asks for the pages that are not. Looking takes a system call, so
 * only the first search and then one in many looks, at a random page. Threads may share it.
 */
final class Residence {
    private static final int SEARCHES_FOR_A_LOOK = 32;

    private final MemorySegment segment;
    private final IndexInput input;
    private volatile @Nullable Boolean cold;

    /** Takes a mapping, and an input with the same bytes. */
    Residence(MemorySegment segment, IndexInput input) {
        this.segment = segment;
        this.input = input;
    }

    boolean mayBeCold() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        Boolean found = cold;
        if (found == null || random.nextInt(SEARCHES_FOR_A_LOOK) == 0) {
            found = !segment.asSlice(random.nextLong(segment.byteSize()), 1).isLoaded();
            cold = found;
        }
        return found;
    }

    void prefetch(long at, long bytes) throws IOException {
        input.prefetch(at, bytes);
    }
}
