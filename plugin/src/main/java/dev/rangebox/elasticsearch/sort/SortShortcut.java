package dev.rangebox.elasticsearch.sort;

import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.search.BestHits;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Weight;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.elasticsearch.search.sort.SortBuilder;
import org.elasticsearch.search.sort.SortMode;
import org.elasticsearch.search.sort.SortOrder;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a search whose whole query is a box, sorted by one of its dimensions, to the hits that can reach its page.
 * Elasticsearch still sorts those, so their sort values are its own.
 *
 * @param query the narrowed query
 * @param totalHits how many documents the whole box matches, or -1 if the request does not ask
 */
public record SortShortcut(Query query, long totalHits) {

    /** The keys that Elasticsearch gives a document without a value, for one numeric type or another. */
    private static final Set<Long> MISSING_KEYS = Set.of(
            0L,
            (long) Byte.MIN_VALUE,
            (long) Byte.MAX_VALUE,
            (long) Short.MIN_VALUE,
            (long) Short.MAX_VALUE,
            (long) Integer.MIN_VALUE,
            (long) Integer.MAX_VALUE,
            Long.MIN_VALUE,
            Long.MAX_VALUE);

    /** The shortcut for a search, or null if it needs the other hits. */
    public static @Nullable SortShortcut of(Query query, SearchContext search) throws IOException {
        if (!(Subqueries.unwrap(query) instanceof RangeBoxQuery box)
                || box.isNarrowed()
                || !box.filter().layout().findsHits()
                || !needsOnlyItsPage(search)) {
            return null;
        }
        List<SortBuilder<?>> sorts = search.request().source().sorts();
        if (!(sorts.getFirst() instanceof FieldSortBuilder sort)) {
            return null;
        }
        Dimension by = box.filter()
                .layout()
                .dimension(
                        sort.getFieldName(), search.getSearchExecutionContext().getMappingLookup());
        if (by == null || by.kind() != Dimension.Kind.NUMBER || !sortsByKey(sort, search.getSearchExecutionContext())) {
            return null;
        }
        IndexSearcher searcher = search.searcher();
        boolean descending = sort.order() == SortOrder.DESC;
        int page = search.from() + search.size();
        BoxFilter keyed = box.filter().and(clause(by, new FieldExistsQuery(by.name())));
        BestHits best = new BestInBox(keyed, List.of(), by, descending, page).find(searcher);
        long[] keys = best.keys();
        if (keys.length < page) {
            return null;
        }
        long last = keys[page - 1];
        boolean missingLast = sort.missing() == null || "_last".equals(sort.missing());
        if ((!missingLast || MISSING_KEYS.contains(last)) && !everyHitHasKey(box.filter(), by, searcher)) {
            return null;
        }
        Query narrowed = tiesGoByDocument(sorts)
                ? new RangeBoxQuery(keyed, best.toQuery(searcher.getIndexReader()))
                : RangeBoxQuery.bestHits(box.filter().and(asGoodAs(last, by, descending)));
        boolean counted = search.trackTotalHitsUpTo() != SearchContext.TRACK_TOTAL_HITS_DISABLED;
        return new SortShortcut(
                narrowed,
                counted ? count(RangeBoxQuery.counted(box, search.getSearchExecutionContext()), searcher) : -1);
    }

    private static boolean needsOnlyItsPage(SearchContext search) {
        return search.aggregations() == null && search.searchAfter() == null && endsWithItsPage(search);
    }

    /** Whether nothing but aggregations and the total depends on the hits beyond the page. */
    static boolean endsWithItsPage(SearchContext search) {
        SearchSourceBuilder source = search.request().source();
        return search.sort() != null
                && source != null
                && source.rankBuilder() == null
                && search.queryPhaseRankShardContext() == null
                && search.size() > 0
                && (long) search.from() + search.size() <= BestInBox.MAX_SIZE
                && search.parsedPostFilter() == null
                && search.minimumScore() == null
                && search.collapse() == null
                && search.rescore().isEmpty()
                && search.scrollContext() == null
                && search.terminateAfter() == SearchContext.DEFAULT_TERMINATE_AFTER
                && !search.trackScores()
                && !search.sort().sort.needsScores()
                // The request cache would keep the narrowed query's total.
                && !IndicesService.canCache(search.request(), search);
    }

    /** Whether the sort orders documents as the box's keys do. Two scaled_float keys may round to one sort value. */
    static boolean sortsByKey(FieldSortBuilder sort, SearchExecutionContext context) {
        SortMode usual = sort.order() == SortOrder.DESC ? SortMode.MAX : SortMode.MIN;
        return (sort.sortMode() == null || sort.sortMode() == usual)
                && sort.getNestedSort() == null
                && sort.getNumericType() == null
                && context.isFieldMapped(sort.getFieldName())
                && !FieldNames.isShadowed(sort.getFieldName(), context)
                && !context.getFieldType(sort.getFieldName()).typeName().equals("scaled_float");
    }

    private static boolean tiesGoByDocument(List<SortBuilder<?>> sorts) {
        return sorts.size() == 1
                || (sorts.get(1) instanceof FieldSortBuilder next
                        && next.order() == SortOrder.ASC
                        && (next.getFieldName().equals(FieldSortBuilder.DOC_FIELD_NAME)
                                || next.getFieldName().equals(FieldSortBuilder.SHARD_DOC_FIELD_NAME)));
    }

    private static boolean everyHitHasKey(BoxFilter box, Dimension by, IndexSearcher searcher) throws IOException {
        if (box.clauses().stream().anyMatch(clause -> clause.dimension().equals(by))) {
            return true;
        }
        for (LeafReaderContext segment : searcher.getIndexReader().leaves()) {
            RangeBoxStats stats =
                    RangeBoxStats.of(segment.reader(), box.layout().field());
            if (stats == null
                    || stats.documentsWith(by.axis()) < stats.documents()
                    || segment.reader().getFieldInfos().fieldInfo(by.name()) == null
                    || !box.covers(segment.reader())) {
                return false;
            }
        }
        return true;
    }

    /** Keeps every document that ties with the page's last, for the later sort keys to choose among. */
    private static BoxFilter.Clause asGoodAs(long key, Dimension by, boolean descending) {
        long min = descending ? key : Long.MIN_VALUE;
        long max = descending ? Long.MAX_VALUE : key;
        return clause(by, SortedNumericDocValuesField.newSlowRangeQuery(by.name(), min, max));
    }

    private static BoxFilter.Clause clause(Dimension by, Query query) {
        return new BoxFilter.Clause(by, Objects.requireNonNull(FieldRange.of(query, false)), query);
    }

    /** Counts apart from the search's own searcher, whose profile and threads belong to the query phase. */
    private static long count(Query box, IndexSearcher searcher) throws IOException {
        IndexSearcher counter = new IndexSearcher(searcher.getIndexReader()) {
            @Override
            protected void searchLeaf(LeafReaderContext segment, int from, int to, Weight weight, Collector collector)
                    throws IOException {
                BestInBox.checkCancelled(searcher);
                super.searchLeaf(segment, from, to, weight, collector);
            }
        };
        counter.setQueryCache(null);
        return counter.count(box);
    }
}
