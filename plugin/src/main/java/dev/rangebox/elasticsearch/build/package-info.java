/** The route that builds at once the automatic boxes that a search could use. */
@NullMarked
package dev.rangebox.elasticsearch.build;

import org.jspecify.annotations.NullMarked;
