/** The best few hits of a box: the {@code top} option, and the shortcut for a sorted page. */
@NullMarked
package dev.rangebox.elasticsearch.sort;

import org.jspecify.annotations.NullMarked;
