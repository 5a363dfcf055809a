package dev.rangebox.elasticsearch.sort;

import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.TrueTotal;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.table.MappedTables;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.search.BestHits;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.List;
import java.util.Map;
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

    /** For each {@code numeric_type}, the field types whose values it neither rounds nor scales. */
    private static final Map<String, Set<String>> UNCHANGED_BY = Map.of(
            "long", Set.of("long", "integer", "short", "byte", "date"),
            "double", Set.of("double", "float", "half_float", "integer", "short", "byte"),
            "date", Set.of("date", "long"),
            "date_nanos", Set.of("date_nanos"));

    /** The shortcut for a search, or null if it needs the other hits. */
    public static @Nullable SortShortcut of(Query query, SearchContext search) throws IOException {
        if (search.sort() == null || !(Subqueries.unwrap(query) instanceof RangeBoxQuery box)) {
            return null;
        }
        Dimension by;
        try {
            by = sortedBy(box, search);
        } catch (Declined e) {
            return null;
        }
        List<SortBuilder<?>> sorts = search.request().source().sorts();
        FieldSortBuilder sort = (FieldSortBuilder) sorts.getFirst();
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

    /**
     * The dimension by which a box, as a search's whole query, can choose the page.
     *
     * @throws Declined if there is none
     */
    public static Dimension sortedBy(RangeBoxQuery box, SearchContext search) {
        BoxLayout layout = box.filter().layout();
        FieldSortBuilder sort = firstKey(search);
        needsMoreIf(search.aggregations() != null, "[aggs]");
        needsMoreIf(search.searchAfter() != null, "[search_after]");
        if (box.isNarrowed() || !layout.findsHits()) {
            throw new Declined("[" + layout.name() + "] has a category, or [top] has chosen the hits already");
        }
        SearchExecutionContext context = search.getSearchExecutionContext();
        Dimension by = new MappedTables(layout).column(TableBox.path(sort.getFieldName(), context), false);
        if (by.kind() != Dimension.Kind.NUMBER || !sortsByKey(sort, context)) {
            throw new Declined("the sort on [" + by.name()
                    + "] is on a scaled_float, or has a [mode], [nested] or a [numeric_type] that changes its values");
        }
        return by;
    }

    /** The field by which a box that had it as a dimension could choose a search's page, or null. */
    public static @Nullable String keyField(SearchContext search) {
        if (search.sort() == null || search.aggregations() != null || search.searchAfter() != null) {
            return null;
        }
        try {
            FieldSortBuilder sort = firstKey(search);
            SearchExecutionContext context = search.getSearchExecutionContext();
            return sortsByKey(sort, context) ? FieldNames.path(sort.getFieldName(), context.getMappingLookup()) : null;
        } catch (Declined e) {
            return null;
        }
    }

    /**
     * The first sort key of a search in which only aggregations and the total depend on the hits beyond the page.
     *
     * @throws Declined if it is another kind of search
     */
    public static FieldSortBuilder firstKey(SearchContext search) {
        SearchSourceBuilder source = search.request().source();
        if (search.sort() == null || source == null || !(source.sorts().getFirst() instanceof FieldSortBuilder sort)) {
            throw new Declined("the hits are not sorted by a field first, and tables only count and bound pages");
        }
        if (search.size() == 0 || (long) search.from() + search.size() > BestInBox.MAX_SIZE) {
            throw new Declined("[size] is 0, or the page ends beyond " + BestInBox.MAX_SIZE + " hits");
        }
        needsMoreIf(source.rankBuilder() != null || search.queryPhaseRankShardContext() != null, "[rank]");
        needsMoreIf(search.parsedPostFilter() != null, "[post_filter]");
        needsMoreIf(search.minimumScore() != null, "[min_score]");
        needsMoreIf(source.collapse() != null, "[collapse]");
        needsMoreIf(!search.rescore().isEmpty(), "[rescore]");
        needsMoreIf(search.scrollContext() != null || search.request().scroll() != null, "[scroll]");
        needsMoreIf(search.terminateAfter() != SearchContext.DEFAULT_TERMINATE_AFTER, "[terminate_after]");
        needsMoreIf(search.trackScores() || search.sort().sort.needsScores(), "[track_scores] or a sort by [_score]");
        TrueTotal.check(search);
        return sort;
    }

    private static void needsMoreIf(boolean has, String part) {
        if (has) {
            throw new Declined("with " + part + ", the search needs the hits beyond its page");
        }
    }

    /** Whether the sort orders documents as the box's keys do. Two scaled_float keys may round to one sort value. */
    static boolean sortsByKey(FieldSortBuilder sort, SearchExecutionContext context) {
        SortMode usual = sort.order() == SortOrder.DESC ? SortMode.MAX : SortMode.MIN;
        return (sort.sortMode() == null || sort.sortMode() == usual)
                && sort.getNestedSort() == null
                && context.isFieldMapped(sort.getFieldName())
                && !FieldNames.isShadowed(sort.getFieldName(), context)
                && keepsKeys(
                        sort.getNumericType(),
                        context.getFieldType(sort.getFieldName()).typeName());
    }

    private static boolean keepsKeys(@Nullable String numericType, String fieldType) {
        return numericType == null
                ? !fieldType.equals("scaled_float")
                : UNCHANGED_BY.getOrDefault(numericType, Set.of()).contains(fieldType);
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
            RangeBoxStats stats = box.stats(segment.reader());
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
