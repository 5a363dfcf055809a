/** What {@code ./demo} runs: a dashboard on generated log lines, and mapped boxes on the GeoNames cities. */
@NullMarked
package dev.rangebox.demo;

import org.jspecify.annotations.NullMarked;
