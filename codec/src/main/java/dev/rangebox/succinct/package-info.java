/**
 * Internal: the small structures that the range structures are made of.
 *
 * <p>Each is written once to an {@link dev.rangebox.io.Output}, which yields its address, and is then queried in
 * place through a {@link dev.rangebox.io.Memory}. An instance holds only sizes and addresses, so threads may
 * share it. Ranges are half-open. Lemmas are those of Chan, Larsen and Pătraşcu, <i>Orthogonal Range Searching on the
 * RAM, Revisited</i>.
 */
@NullMarked
package dev.rangebox.succinct;

import org.jspecify.annotations.NullMarked;
