/** Radix sorting, for the writer, the queries and the offline algorithms alike. */
@NullMarked
package dev.rangebox.sort;

import org.jspecify.annotations.NullMarked;
