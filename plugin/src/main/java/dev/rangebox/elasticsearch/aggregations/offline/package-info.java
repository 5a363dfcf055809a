/**
 * The aggregations {@code skyline}, {@code dominance_pairs}, {@code enclosure_pairs}, {@code closest_pair} and
 * {@code spanning_tree}, over the algorithms of {@link dev.rangebox.batch}.
 *
 * <p>All five take one path. A {@code OfflineParameters} is parsed from the request. On each shard, {@code OfflineAggregator} reads
 * doc values into one {@code RowBuffer} a bucket and hands each on as a {@code ShardRows}. {@code OfflineAggregatorReducer} joins the parts in
 * a {@code MergedRows}, whose order depends on the documents alone, and {@code AnswerBuilder} turns that into the {@code Answer}.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations.offline;

import org.jspecify.annotations.NullMarked;
