package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.sort.PageBound;
import dev.rangebox.elasticsearch.table.RangeBoxTableQuery;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * What a box's tables can do for the hits of a search, once no aggregation needs to collect them: count them, or bound
 * the page.
 *
 * @param totalHits how many documents the search's own query matches if this one matches fewer, or else -1
 */
public record TableShortcut(Query query, long totalHits) {
    /** About the nanoseconds that the ordinary way takes to sort a hit. */
    private static final double SORTED_HIT = 20;

    static boolean isWorthTrying(TableSearch box, SearchContext search) {
        try {
            check(box, search);
            return true;
        } catch (Declined e) {
            return false;
        }
    }

    /**
     * Declines a query without aggregations unless tables may be quicker. Lucene counts and sorts one field by itself.
     *
     * @throws Declined if they cannot be
     */
    public static void check(TableSearch box, SearchContext search) {
        int axes = box.filter().axes();
        if (search.size() > 0) {
            axes |= 1 << PageBound.sortedBy(box, search).axis();
        } else if (search.trackTotalHitsUpTo() == SearchContext.TRACK_TOTAL_HITS_DISABLED) {
            throw new Declined("with [size] 0 and [track_total_hits] false there is nothing to find");
        } else if (search.parsedPostFilter() != null || search.minimumScore() != null) {
            throw new Declined("the count depends on [post_filter] or [min_score]");
        }
        if (Integer.bitCount(axes) < BoxLayout.MIN_AXES) {
            throw new Declined(
                    "the search uses only " + box.layout().namesOn(axes) + ", and one field is as quick without a box");
        }
    }

    /** The shortcut for a search's rewritten query, or null. */
    public static @Nullable TableShortcut of(Query query, TableSearch box, SearchContext search) throws IOException {
        int tracked = search.trackTotalHitsUpTo();
        try {
            Dimension by = search.size() == 0 ? null : PageBound.sortedBy(box, search);
            int[] hits = box.hits(tracked, by == null ? 0 : SORTED_HIT);
            long total = IntStream.of(hits).asLongStream().sum();
            if (by == null) {
                // Whether exactly so many hits are "at least" so many depends on how Lucene meets them.
                boolean counts = total != tracked && IntStream.of(hits).anyMatch(count -> count >= 0);
                return counts ? new TableShortcut(RangeBoxTableQuery.counted(query, hits), -1) : null;
            }
            Query page = IntStream.of(hits).anyMatch(count -> count < 0) ? null : PageBound.of(box, by, search);
            return page == null
                    ? null
                    : new TableShortcut(
                            RangeBoxTableQuery.narrowed(query, page, search.searcher()),
                            tracked == SearchContext.TRACK_TOTAL_HITS_DISABLED ? -1 : total);
        } catch (Declined | CircuitBreakingException | IndexSearcher.TooManyClauses e) {
            return null;
        } finally {
            box.releaseMemory();
        }
    }
}
