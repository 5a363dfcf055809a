/** The switches that keep boxes out of a cluster's, an index's or one search's way. */
@NullMarked
package dev.rangebox.elasticsearch.settings;

import org.jspecify.annotations.NullMarked;
