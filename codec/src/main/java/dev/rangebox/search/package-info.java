/**
 * Indexing and searching boxes with Lucene.
 *
 * <p>Add a {@link dev.rangebox.search.RangeBoxField} to each document, and ask for a {@link dev.rangebox.search.Box}
 * with {@link dev.rangebox.search.RangeBoxQuery}, or for its best few with {@link dev.rangebox.search.RangeBoxTopQuery}.
 * Keys are signed longs and bounds are inclusive. Turn a double into a key with {@code
 * NumericUtils.doubleToSortableLong}.
 */
@NullMarked
package dev.rangebox.search;

import org.jspecify.annotations.NullMarked;
