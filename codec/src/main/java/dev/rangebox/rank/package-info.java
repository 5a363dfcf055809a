/**
 * Internal: rank space, and what the structures of every dimension share.
 *
 * <p>Points are numbered by <i>slot</i>, and each axis gives them distinct ranks from zero on. A {@link
 * dev.rangebox.rank.RangeIndex} hands the points of a {@link dev.rangebox.rank.RankBox} to {@link
 * dev.rangebox.rank.Hits}.
 */
@NullMarked
package dev.rangebox.rank;

import org.jspecify.annotations.NullMarked;
