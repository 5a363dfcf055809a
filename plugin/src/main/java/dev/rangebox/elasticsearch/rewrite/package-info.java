/** Lets plain queries use a box, just before the query phase. */
@NullMarked
package dev.rangebox.elasticsearch.rewrite;

import org.jspecify.annotations.NullMarked;
