/** Turns result files into Markdown tables and a chart. */
@NullMarked
package dev.rangebox.benchmarks.report;

import org.jspecify.annotations.NullMarked;
