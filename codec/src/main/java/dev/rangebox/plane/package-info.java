/**
 * Internal: range reporting in 2-d, section 2 of Chan, Larsen and Pătraşcu.
 *
 * <p>Points are numbered by <i>slot</i>, and each axis gives them distinct ranks from zero on. {@link
 * dev.rangebox.plane.PlaneTree} is the structure, and {@link dev.rangebox.plane.TreeShape} picks its place on the
 * trade-offs of Theorem 2.1. {@link dev.rangebox.plane.RangeIndex} is what the structures of every dimension offer.
 */
@NullMarked
package dev.rangebox.plane;

import org.jspecify.annotations.NullMarked;
