/** Offline dominance as it was known before the paper: divide and conquer, ending in sweeps and bit masks. */
@NullMarked
package dev.rangebox.batch.classic;

import org.jspecify.annotations.NullMarked;
