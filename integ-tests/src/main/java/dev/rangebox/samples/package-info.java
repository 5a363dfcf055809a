/** The documents and the dashboard that the demo and the benchmarks share. */
@NullMarked
package dev.rangebox.samples;

import org.jspecify.annotations.NullMarked;
