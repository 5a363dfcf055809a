/** Requests to a real Elasticsearch node, beside the plain {@code bool}. */
@NullMarked
package dev.rangebox.benchmarks.http;

import org.jspecify.annotations.NullMarked;
