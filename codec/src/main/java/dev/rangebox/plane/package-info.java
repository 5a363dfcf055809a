/**
 * Internal: range reporting in 2-d, section 2 of Chan, Larsen and Pătraşcu.
 *
 * <p>{@link dev.rangebox.plane.PlaneTree} is the structure, and {@link dev.rangebox.plane.TreeShape} picks its place on
 * the trade-offs of Theorem 2.1.
 */
@NullMarked
package dev.rangebox.plane;

import org.jspecify.annotations.NullMarked;
