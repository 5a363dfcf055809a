package dev.rangebox.deletions;

import java.io.IOException;
import org.apache.lucene.index.LeafReader;

/**
 * One kind of heap structure over some deleted documents of a segment. Equal kinds share their structures, so a kind
 * holds no reader.
 *
 * @param <T> the structure, which threads share and which holds no reader either
 */
public interface DeletionKind<T> {
    /** Takes what a build needs from a reader, on the thread of a search. The build may then run on another. */
    Builder<T> builder(LeafReader reader, String field) throws IOException;

    /** Builds one structure. */
    interface Builder<T> {
        /** At least the heap that building over so many documents takes at its peak, the structure included. */
        long peakBytes(int documents);

        /** A rough time to build over so many documents, in nanoseconds. */
        double nanos(int documents);

        /** The structure over one or more sorted documents, which need not have the field. It must not change them. */
        T build(int[] documents) throws IOException;
    }

    /** The heap that a structure holds. */
    long bytes(T structure);
}
