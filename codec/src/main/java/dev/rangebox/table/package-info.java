/**
 * Internal: a segment's documents as rows of small codes, with running counts at checkpoints.
 *
 * <p>It is the alphabet rank of Lemma 2.3 over the order of one axis, usually the time. {@link
 * dev.rangebox.table.CodeTable} is one block of rows, {@link dev.rangebox.table.CodeColumn} one of its fields, and {@link
 * dev.rangebox.table.Checkpoints} the counts for a few fields together.
 */
@NullMarked
package dev.rangebox.table;

import org.jspecify.annotations.NullMarked;
