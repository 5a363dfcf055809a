/**
 * Internal: the points of one field in one segment, cut into blocks that each have their own rank space and structure.
 *
 * <p>Keys and documents end here. The packages below know only ranks and slots.
 */
@NullMarked
package dev.rangebox.segment;

import org.jspecify.annotations.NullMarked;
