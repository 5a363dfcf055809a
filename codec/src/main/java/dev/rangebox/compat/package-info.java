/** What differs between releases of Lucene. The classes are in the project's {@code compat} folder. */
@NullMarked
package dev.rangebox.compat;

import org.jspecify.annotations.NullMarked;
