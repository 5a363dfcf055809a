/** Offline dominance by randomized shallow cuttings: Lemma 4.3 and Theorems 4.4 and 4.5. */
@NullMarked
package dev.rangebox.batch.cutting;

import org.jspecify.annotations.NullMarked;
