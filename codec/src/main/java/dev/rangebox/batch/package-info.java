/**
 * Offline dominance and what reduces to it: skylines, dominance and enclosure joins, closest pairs and spanning trees.
 *
 * <p>This is section 4 of Chan, Larsen and Pătraşcu, <i>Orthogonal Range Searching on the RAM, Revisited</i>, on plain
 * arrays and with no index. Wrap the arrays in {@link dev.rangebox.batch.Points} and start from {@link
 * dev.rangebox.batch.Batch}. The subpackages are internal.
 */
@NullMarked
package dev.rangebox.batch;

import org.jspecify.annotations.NullMarked;
