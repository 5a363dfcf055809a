/** The explicit {@code range_box} query. */
@NullMarked
package dev.rangebox.elasticsearch.query;

import org.jspecify.annotations.NullMarked;
