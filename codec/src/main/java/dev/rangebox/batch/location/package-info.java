/** Offline point location and range reporting: Lemmas 4.1 and 4.2. */
@NullMarked
package dev.rangebox.batch.location;

import org.jspecify.annotations.NullMarked;
