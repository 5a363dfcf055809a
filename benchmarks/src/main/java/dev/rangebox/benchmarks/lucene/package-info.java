/** Box queries and indexing in Lucene, beside the peers. */
@NullMarked
package dev.rangebox.benchmarks.lucene;

import org.jspecify.annotations.NullMarked;
