/**
 * The aggregations {@code skyline}, {@code dominance_pairs}, {@code enclosure_pairs}, {@code closest_pair} and
 * {@code spanning_tree} in Elasticsearch: parsing, doc values, ids, limits, the wire and the response.
 *
 * <p>All five share one builder, factory, aggregator and reducer. What they compute is in {@link dev.rangebox.offline}.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations.offline;

import org.jspecify.annotations.NullMarked;
