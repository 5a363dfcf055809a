/** Lucene's own fields read as keys. Plugins for search servers share this; it is not part of the public API. */
@NullMarked
package dev.rangebox.fields;

import org.jspecify.annotations.NullMarked;
