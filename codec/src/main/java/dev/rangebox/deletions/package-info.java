/**
 * Internal: structures over a segment's deleted documents, whose answers a search subtracts from those on disk.
 *
 * <p>{@link dev.rangebox.deletions.DeletionCache} keeps them, and a {@link dev.rangebox.deletions.DeletionKind} says
 * how to build one. {@link dev.rangebox.deletions.DeletedWords} reads the deleted documents themselves.
 */
@NullMarked
package dev.rangebox.deletions;

import org.jspecify.annotations.NullMarked;
