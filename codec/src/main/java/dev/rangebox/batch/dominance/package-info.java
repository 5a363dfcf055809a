/** Skylines, pairs and emptiness on points: the filter, the choice of method, and the appendix's test. */
@NullMarked
package dev.rangebox.batch.dominance;

import org.jspecify.annotations.NullMarked;
