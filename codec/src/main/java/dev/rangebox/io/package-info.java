/**
 * Internal: the bytes of a block. {@link dev.rangebox.io.Output} writes them, and {@link dev.rangebox.io.Memory} reads
 * them in place, from a mapped file or page by page.
 */
@NullMarked
package dev.rangebox.io;

import org.jspecify.annotations.NullMarked;
