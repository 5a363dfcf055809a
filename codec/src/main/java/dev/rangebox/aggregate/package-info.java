/**
 * Grouped counts and metrics over a box, at a cost that follows the number of buckets and not that of the documents.
 *
 * <p>Index a {@link dev.rangebox.aggregate.TableField}, or a {@code RangeBoxField} if the box has only numbers. Say
 * what to count with a {@link dev.rangebox.aggregate.Filter} and a tree of {@link dev.rangebox.aggregate.Summary}, and
 * run it with {@link dev.rangebox.aggregate.BoxAggregator}.
 */
@NullMarked
package dev.rangebox.aggregate;

import org.jspecify.annotations.NullMarked;
