/** What the benchmarks share: command-line options and result files. */
@NullMarked
package dev.rangebox.benchmarks;

import org.jspecify.annotations.NullMarked;
