/**
 * Internal: the arrays that the tables of mapped and of automatic boxes have in common. They know nothing of values.
 */
@NullMarked
package dev.rangebox.codes;

import org.jspecify.annotations.NullMarked;
