/**
 * Internal: the files of automatic boxes, each of which is one {@link dev.rangebox.parts.Part} of one segment.
 *
 * <p>{@link dev.rangebox.parts.PartWriter} builds one from doc values, {@link dev.rangebox.parts.OpenPart} verifies and
 * opens it, and {@link dev.rangebox.parts.PartTables} puts together the tables that a search needs. {@link
 * dev.rangebox.parts.PointsReader} shows the tree or the grid as a field of the segment.
 */
@NullMarked
package dev.rangebox.parts;

import org.jspecify.annotations.NullMarked;
