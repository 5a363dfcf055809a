/**
 * Internal: the {@code guaranteed} profile's structure for three and more axes, which is section 3 of Chan, Larsen and
 * Pătraşcu with all its side structures.
 *
 * <p>{@link dev.rangebox.sided.GuaranteedIndex} is the way in. Each layer takes away sides of a box:
 *
 * <ol>
 *   <li>{@code RunTree} takes away an axis beyond the third (Corollary 3.2).
 *   <li>{@code SixSidedTree} leaves z bounded only above (Theorem 3.1).
 *   <li>{@code ColumnTree} gives the whole columns of a box to a {@code ColumnGrid}, and the two cut ones to side
 *       structures: trees of the same kind for five sides, and {@code QuadrantLists} for four.
 * </ol>
 *
 * <p>Below the second layer, a point is named by its z, and every piece yields its points from the lowest up. So one
 * search both reports and finds a range minimum (Theorem 3.3). All ranges are half-open.
 */
@NullMarked
package dev.rangebox.sided;

import org.jspecify.annotations.NullMarked;
