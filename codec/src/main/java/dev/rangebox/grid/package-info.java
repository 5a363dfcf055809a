/**
 * Internal: boxes of three and more axes, from section 3 of Chan, Larsen and Pătraşcu.
 *
 * <p>{@link dev.rangebox.grid.SolidIndex} is the way in. A grid lies over the first two axes, x and y, and its cells
 * are sorted by the last, z. All coordinates are ranks, and all ranges are half-open.
 */
@NullMarked
package dev.rangebox.grid;

import org.jspecify.annotations.NullMarked;
