/**
 * The doc values format that writes the range structures into each segment.
 *
 * <p>Give {@link dev.rangebox.format.RangeBoxCodec} to an index writer, or return {@link
 * dev.rangebox.format.RangeBoxDocValuesFormat} for the box fields from a codec of your own.
 */
@NullMarked
package dev.rangebox.format;

import org.jspecify.annotations.NullMarked;
