/** Tells what boxes would answer of a search, why not otherwise, and which box would. */
@NullMarked
package dev.rangebox.elasticsearch.explain;

import org.jspecify.annotations.NullMarked;
