package dev.rangebox.parts;

import dev.rangebox.deletions.DeletionKind;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.IOUtils;

/** Keeps some parts open while a structure is built from them, which may be after the search has let go of them. */
record RetainingBuilder<T>(Collection<OpenPart> parts, DeletionKind.Builder<T> builder)
        implements DeletionKind.Builder<T> {
    @Override
    public long peakBytes(int documents) {
        return builder.peakBytes(documents);
    }

    @Override
    public double nanos(int documents) {
        return builder.nanos(documents);
    }

    @Override
    public T build(int[] documents) throws IOException {
        List<Closeable> held = new ArrayList<>();
        try {
            for (OpenPart part : parts) {
                if (!part.tryRetain()) {
                    throw new AlreadyClosedException(part.part() + " is closed");
                }
                held.add(part::release);
            }
            return builder.build(documents);
        } finally {
            IOUtils.close(held);
        }
    }
}
