package dev.rangebox.elasticsearch.rewrite;

import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Why a search keeps the query that it came with.
 *
 * <p>Several parts of Elasticsearch read a search's query for more than its matches and scores: explanations, hit counts,
 * and the aggregations that count filter by filter, walk an index or bound their rounding. A box is the same to all of
 * them as its ranges, but for these cases.
 */
public enum LeftAlone {
    EXPLAINED("[explain] spells out the query that was sent"),
    /** An aggregation that can merge its filters with the query counts them by itself, and ignores both limits. */
    LIMITED_AGGREGATIONS("aggregations heed [min_score] and [terminate_after] or not by the form of the query"),
    /** A segment is counted at once if the query can, and hits beyond those counted are skipped as its scorer can. */
    LIMITED_COUNT("how far [terminate_after] counts depends on the form of the query"),
    INDEX_ORDER("the index is sorted as the search is, which stops at the first hits");

    private final String reason;

    LeftAlone(String reason) {
        this.reason = reason;
    }

    /** A sentence for the user. */
    public String reason() {
        return reason;
    }

    /** The case that a search falls under, or null if its query may be rewritten. */
    public static @Nullable LeftAlone of(SearchContext search) {
        boolean terminates = search.terminateAfter() != SearchContext.DEFAULT_TERMINATE_AFTER;
        if (search.aggregations() != null && (terminates || search.minimumScore() != null)) {
            return LIMITED_AGGREGATIONS;
        }
        if (search.explain()) {
            return EXPLAINED;
        }
        boolean onlyCounts = search.size() == 0 || search.queryPhaseRankShardContext() != null;
        if (terminates && (onlyCounts || search.terminateAfter() > search.trackTotalHitsUpTo())) {
            return LIMITED_COUNT;
        }
        return stopsAtFirstHits(search) ? INDEX_ORDER : null;
    }

    private static boolean stopsAtFirstHits(SearchContext search) {
        List<LeafReaderContext> segments = search.searcher().getIndexReader().leaves();
        if (search.sort() == null
                || search.size() == 0
                || search.aggregations() != null
                || search.trackTotalHitsUpTo() == SearchContext.TRACK_TOTAL_HITS_ACCURATE
                || segments.isEmpty()) {
            return false;
        }
        Sort index = segments.getFirst().reader().getMetaData().sort();
        SortField first = search.sort().sort.getSort()[0];
        return index != null
                && index.getSort()[0].getField().equals(first.getField())
                && index.getSort()[0].getReverse() == first.getReverse();
    }
}
