package dev.rangebox.deletions;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reader that adds a field to a segment from a file of its own. The structures over that field's deleted documents
 * must go with the file, so {@link DeletionCache} leaves them to it.
 */
public interface DeletionKeeper {
    /** As {@link DeletionCache#get}, always for the same kind. */
    <T> @Nullable List<T> deleted(DeletionKind<T> kind, double patience) throws IOException;
}
