/**
 * Answers Elasticsearch's own aggregations from a box, with the same response.
 *
 * <p>Each aggregation of a request becomes a {@code Panel}, which adds what it needs to a breakdown for the codec and
 * then builds Elasticsearch's own result from the groups. Whatever cannot be matched exactly is {@link
 * dev.rangebox.elasticsearch.host.Declined}, and runs the ordinary way. {@link
 * dev.rangebox.elasticsearch.aggregations.panels.RootPanel} is the only way in.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations.panels;

import org.jspecify.annotations.NullMarked;
