/**
 * Answers Elasticsearch's own aggregations from a box, with the same response.
 *
 * <p>Each aggregation of a request becomes a {@code Panel}, which adds what it needs to a summary for the codec and then
 * builds Elasticsearch's own result from the buckets. Whatever cannot be matched exactly is {@link
 * dev.rangebox.elasticsearch.host.Declined}, and runs the ordinary way.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations.stock;

import org.jspecify.annotations.NullMarked;
