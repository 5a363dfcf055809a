/** Gets the range-box format into segments, and leaves every other field alone. */
@NullMarked
package dev.rangebox.elasticsearch.engine;

import org.jspecify.annotations.NullMarked;
