/**
 * Internal: what an aggregation asks and what it finds, apart from how documents are read.
 *
 * <p>A {@link dev.rangebox.summary.Criterion} says which documents count, and a {@link dev.rangebox.summary.Breakdown}
 * what to work out for them. The answer is a tree of {@link dev.rangebox.summary.Group}, which one {@link
 * dev.rangebox.summary.Pass} after another fills. A set of columns is a {@code long} with a bit for each.
 */
@NullMarked
package dev.rangebox.summary;

import org.jspecify.annotations.NullMarked;
