/** The {@code range_box} query, and the rewrite that lets plain queries use a box. */
@NullMarked
package dev.rangebox.elasticsearch.query;

import org.jspecify.annotations.NullMarked;
