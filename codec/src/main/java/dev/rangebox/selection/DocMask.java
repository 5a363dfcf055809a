package dev.rangebox.selection;

import java.io.IOException;
import org.apache.lucene.util.FixedBitSet;

/** The documents of one segment that meet a clause which no column can check. Threads may share it. */
public interface DocMask {
    /** About how many they are, or more. */
    long cost() throws IOException;

    /** The documents, deleted or not. It may leave out those that the rest of the search's query turns away. */
    FixedBitSet docs() throws IOException;
}
