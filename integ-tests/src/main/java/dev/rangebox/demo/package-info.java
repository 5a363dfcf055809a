/** What {@code ./demo} runs: a tour of the plugin on the GeoNames cities. */
@NullMarked
package dev.rangebox.demo;

import org.jspecify.annotations.NullMarked;
