/** Internal: a search's filter in terms of one table's codes, and the strips of rows on which it is checked. */
@NullMarked
package dev.rangebox.selection;

import org.jspecify.annotations.NullMarked;
