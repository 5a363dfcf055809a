package dev.rangebox.elasticsearch.sort;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.elasticsearch.table.TableSearch;
import dev.rangebox.plan.PageEdge;
import dev.rangebox.plan.TableSegment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSortSortedNumericDocValuesRangeQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a search that is sorted by the time of a box's tables to the hits that can reach its page. The tables tell
 * how far back a full page of hits lies; Elasticsearch still finds and sorts those, by all of the search's sort keys.
 */
public final class PageBound {
    /** The types whose points and sort values are their keys, in 8 bytes. */
    private static final Set<String> TYPES = Set.of("date", "date_nanos", "long");

    private PageBound() {}

    /**
     * The dimension that a search's page can be bounded on.
     *
     * @throws Declined if there is none
     */
    public static Dimension sortedBy(TableSearch box, SearchContext search) {
        FieldSortBuilder sort = SortShortcut.firstKey(search);
        Dimension by = box.column(sort.getFieldName(), false);
        if (!SortShortcut.sortsByKey(sort, search.getSearchExecutionContext())
                || !(sort.missing() == null || "_last".equals(sort.missing()))) {
            throw new Declined("the sort on [" + by.name() + "] has a [mode], [missing], [nested] or a [numeric_type]"
                    + " that changes its values");
        }
        if (!TYPES.contains(by.type()) || !box.box().isOrderedBy(by)) {
            throw new Declined("the first sort key [" + by.name() + "] is not the time of ["
                    + box.box().name() + "]");
        }
        return by;
    }

    /** A range that holds at least the page, or null if the box finds none. */
    public static @Nullable Query of(TableSearch box, Dimension by, SearchContext search) throws IOException {
        boolean descending = search.sort().sort.getSort()[0].getReverse();
        // The extreme keys are what a document without a value sorts by.
        long min = Long.MIN_VALUE + 1;
        long max = Long.MAX_VALUE - 1;
        FieldDoc after = search.searchAfter();
        if (after != null) {
            if (!(after.fields[0] instanceof Long last) || last < min || last > max) {
                return null;
            }
            max = descending ? last - 1 : max;
            min = descending ? min : last + 1;
        }
        int page = Math.max(0, search.from()) + search.size();
        Long bound = null;
        boolean oneEach = true;
        for (LeafReaderContext leaf : mostPromisingFirst(box, by, descending, search)) {
            TableSegment segment = box.covering(leaf, TableBox.bitsOf(by), false);
            boolean single = segment != null && !segment.mayHaveSeveral(by.axis());
            oneEach &= single;
            // With several values, a document may have one in the range and still sort before the page.
            if (segment != null && (after == null || single)) {
                Long found = new PageEdge(
                                segment,
                                box.filter(),
                                box.feeds(leaf, segment),
                                by.axis(),
                                descending,
                                page,
                                box.meter())
                        .find(min, max);
                bound = found == null ? bound : found;
                min = found != null && descending ? found : min;
                max = found != null && !descending ? found : max;
            }
        }
        // In a descending sort, a document without a date_nanos ties with the epoch.
        if (bound == null || (bound == 0 && descending && by.type().equals("date_nanos"))) {
            return null;
        }
        long edge = after == null ? (descending ? Long.MAX_VALUE : Long.MIN_VALUE) : (Long) after.fields[0];
        if (oneEach) {
            // The range then leads Lucene's search, with no more documents than the page needs.
            long[] limits = box.filter().keyLimits(by.axis());
            edge = descending ? Math.min(edge, limits[1]) : Math.max(edge, limits[0]);
        }
        return range(by, Math.min(bound, edge), Math.max(bound, edge), search.getSearchExecutionContext());
    }

    private static List<LeafReaderContext> mostPromisingFirst(
            TableSearch box, Dimension by, boolean descending, SearchContext search) throws IOException {
        List<LeafReaderContext> leaves = new ArrayList<>(search.searcher().getLeafContexts());
        long[] promise = new long[leaves.size()];
        for (int ord = 0; ord < promise.length; ord++) {
            TableSegment segment = box.covering(leaves.get(ord), TableBox.bitsOf(by), false);
            long[] keys = segment == null ? new long[0] : segment.extremeKeys(by.axis());
            promise[ord] = keys.length == 0 ? Long.MAX_VALUE : descending ? ~keys[1] : keys[0];
        }
        leaves.sort(Comparator.comparingLong(leaf -> promise[leaf.ord]));
        return leaves;
    }

    /**
     * Built as Elasticsearch builds a range. On the field that sorts the index, Lucene's bare query on doc values fails
     * beside a {@code must_not}, which hands it an empty window of documents (apache/lucene#16546).
     */
    private static Query range(Dimension by, long min, long max, SearchExecutionContext context) {
        Query range = SortedNumericDocValuesField.newSlowRangeQuery(by.name(), min, max);
        if (Release.hasPoints(context.getFieldType(by.name()))) {
            range = new IndexOrDocValuesQuery(LongPoint.newRangeQuery(by.name(), min, max), range);
        }
        return context.indexSortedOnField(by.name())
                ? new IndexSortSortedNumericDocValuesRangeQuery(by.name(), min, max, range)
                : range;
    }
}
