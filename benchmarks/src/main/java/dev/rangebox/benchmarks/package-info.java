/** What the benchmarks share: command-line options, result files and Markdown tables. */
@NullMarked
package dev.rangebox.benchmarks;

import org.jspecify.annotations.NullMarked;
