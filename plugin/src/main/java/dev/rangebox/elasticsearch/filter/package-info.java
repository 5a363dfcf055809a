/** Ranges as a Lucene query on a box, which the explicit query, the rewrite and the sorted shortcut all build. */
@NullMarked
package dev.rangebox.elasticsearch.filter;

import org.jspecify.annotations.NullMarked;
