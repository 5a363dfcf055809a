package dev.rangebox.parts;

import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOConsumer;
import org.jspecify.annotations.Nullable;

/** What one build reads, and where it asks for heap. */
public interface PartSource {
    /** The most documents in a block. */
    int BLOCK_DOCS = 1 << 20;

    /** The segment, with no field hidden. Its deletions do not matter. */
    LeafReader reader();

    /** The 16 bytes that name the segment, which {@link OpenPart#open} must be given too. */
    byte[] segmentId();

    /** A fresh reader of the terms of a field that has binary doc values, or null if those are no terms. */
    @Nullable
    DocumentTerms terms(String field) throws IOException;

    /**
     * Asks for so many more bytes of heap, beyond {@link PartWriter#heapBytes} and what was granted before. The caller
     * takes all of them back when the build ends. After a refusal, the build ends in a {@link PartRefusedException}.
     */
    boolean tryReserve(long bytes);

    /** The most documents in a block of a {@link Part.Order}, which the parts that need it follow. */
    default int blockDocs() {
        return BLOCK_DOCS;
    }

    /** The terms of one field. */
    interface DocumentTerms {
        /** Hands over the terms of a document, in any order. Repeats are kept, as those of numbers are. Documents rise. */
        void forEach(int doc, IOConsumer<BytesRef> action) throws IOException;
    }
}
