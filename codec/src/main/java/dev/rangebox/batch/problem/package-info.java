/** What every offline algorithm shares: points as keys, problems in rank space, and the state of one call. */
@NullMarked
package dev.rangebox.batch.problem;

import org.jspecify.annotations.NullMarked;
