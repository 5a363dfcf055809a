/** Measures the offline algorithms of {@code dev.rangebox.batch} beside their peers, and beside each other. */
@NullMarked
package dev.rangebox.benchmarks.batch;

import org.jspecify.annotations.NullMarked;
