package dev.rangebox.search;

import java.io.IOException;
import org.apache.lucene.search.AbstractDocIdSetIterator;

/** The documents of a box in one segment, which can also be read in batches. */
abstract class Matches extends AbstractDocIdSetIterator {
    /** The least length of a buffer for {@link #drain}. */
    static final int MIN_BUFFER = 128;

    /**
     * Copies documents below {@code upTo}, from the current one on, and moves to the first one not copied. The current
     * document must be below {@code upTo}.
     *
     * @return how many were copied: at least one
     */
    abstract int drain(int upTo, int[] buffer) throws IOException;
}
