/** Closest pairs and spanning trees in the L-infinity metric: Corollary 4.7. */
@NullMarked
package dev.rangebox.batch.distance;

import org.jspecify.annotations.NullMarked;
