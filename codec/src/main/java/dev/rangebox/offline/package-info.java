/**
 * The five offline aggregations, as far as they need no search server: from the keys of documents to an answer.
 *
 * <p>A shard puts the documents of each bucket into a {@code RowBuffer}, and hands them on as {@code ShardRows}.
 * {@code AnswerBuilder} joins those of all shards in {@code MergedRows}, whose order depends on the documents alone, and
 * runs the algorithms of {@link dev.rangebox.batch} on them. The package serves the plugin, and is no public API.
 */
@NullMarked
package dev.rangebox.offline;

import org.jspecify.annotations.NullMarked;
