/** A search's query as a filter on a box's tables: which segments those cover, and how many hits each has. */
@NullMarked
package dev.rangebox.elasticsearch.table;

import org.jspecify.annotations.NullMarked;
