/**
 * The aggregations {@code skyline}, {@code dominance_pairs}, {@code enclosure_pairs}, {@code closest_pair} and
 * {@code spanning_tree}, over the algorithms of {@link dev.rangebox.batch}.
 *
 * <p>All five take one path. A {@code Question} is parsed from the request. On each shard, {@code ShardAggregator} reads
 * doc values into one {@code RowBuffer} a bucket and hands each on as a {@code Part}. {@code Reducer} joins the parts in
 * a {@code Table}, whose order depends on the documents alone, and {@code Solver} turns that into the {@code Answer}.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations;

import org.jspecify.annotations.NullMarked;
