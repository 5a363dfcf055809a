/**
 * Internal: what every writer and reader of a data file shares, whether the file holds blocks of points or tables. That
 * is the file's regions, its version, and the heap that merges may use.
 */
@NullMarked
package dev.rangebox.storage;

import org.jspecify.annotations.NullMarked;
