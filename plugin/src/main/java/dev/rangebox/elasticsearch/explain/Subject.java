package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.auto.AutoBoxes;
import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.rewrite.LeftAlone;
import dev.rangebox.elasticsearch.settings.Switches;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.elasticsearch.search.sort.GeoDistanceSortBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The search that is explained, on one shard.
 *
 * @param rewritten its query as Lucene would run it, without the clauses that make no difference on this shard
 * @param asked its query with all of its clauses, which a box must take to serve other times and shards too
 * @param stock Elasticsearch's aggregator for each top-level aggregation. None of them collects
 * @param boxes the boxes that the user may see, with the inert ones
 * @param visible accepts the fields that the user may see
 */
record Subject(
        SearchContext search,
        Query rewritten,
        Query asked,
        Map<String, Aggregator> stock,
        List<BoxLayout> boxes,
        Predicate<String> visible,
        Switches switches) {

    static Subject of(
            SearchContext search, @Nullable QueryBuilder written, Predicate<String> visible, Switches switches)
            throws IOException {
        SearchExecutionContext context = search.getSearchExecutionContext();
        Map<String, Aggregator> stock = new HashMap<>();
        if (search.aggregations() != null) {
            for (Aggregator aggregator : search.aggregations().factories().createTopLevelAggregators()) {
                stock.put(aggregator.name(), aggregator);
            }
        }
        List<BoxLayout> boxes = BoxLayout.includingInert(context.getMappingLookup()).stream()
                .filter(box -> visible.test(box.name()))
                .toList();
        Query asked = written == null ? search.query() : search.buildFilteredQuery(whateverTheData(written, context));
        return new Subject(search, search.rewrittenQuery(), asked, stock, boxes, visible, switches);
    }

    private static Query whateverTheData(QueryBuilder written, SearchExecutionContext context) throws IOException {
        SearchExecutionContext blind = new SearchExecutionContext(context) {
            @Override
            public @Nullable IndexReader getIndexReader() {
                return null;
            }
        };
        // A copy forgets which fields are hidden.
        blind.setAllowedFields(context::isFieldMapped);
        return Rewriteable.rewrite(written, blind, true).toQuery(context);
    }

    SearchSourceBuilder source() {
        return search.request().source();
    }

    SearchExecutionContext context() {
        return search.getSearchExecutionContext();
    }

    /** The shard's automatic box, or null if its index has none. */
    @Nullable
    AutoShard auto() {
        return AutoBoxes.of(search);
    }

    List<BoxLayout> activeBoxes() {
        return boxes.stream().filter(box -> box.inert() == null).toList();
    }

    /** The top-level aggregations that read documents. */
    Collection<AggregationBuilder> aggregations() {
        return source().aggregations() == null
                ? List.of()
                : source().aggregations().getAggregatorFactories();
    }

    /** The fields that the query names, in its order. */
    Set<String> queryFields() {
        Set<String> fields = new LinkedHashSet<>();
        asked.visit(new QueryVisitor() {
            @Override
            public boolean acceptField(String field) {
                fields.add(field);
                return true;
            }
        });
        return fields;
    }

    boolean sortsByField() {
        return source().sorts() != null
                && source().sorts().stream()
                        .anyMatch(sort -> sort instanceof GeoDistanceSortBuilder
                                || (sort instanceof FieldSortBuilder field
                                        && !field.getFieldName().equals(FieldSortBuilder.DOC_FIELD_NAME)));
    }

    /** The full path of the first sort key, or null if that is no field. */
    @Nullable
    String sortField() {
        return sortsByField() && source().sorts().getFirst() instanceof FieldSortBuilder first
                ? FieldNames.path(first.getFieldName(), context().getMappingLookup())
                : null;
    }

    /** Whether it is clear without a search that the shard has no hit. */
    boolean matchesNothing() {
        return Subqueries.unwrap(rewritten) instanceof MatchNoDocsQuery
                || search.searcher().getIndexReader().maxDoc() == 0;
    }

    /** Why no box at all may be brought into this search, or null. */
    @Nullable
    String veto() {
        String off = switches.veto(search);
        if (off != null) {
            return off;
        }
        if (!source().knnSearch().isEmpty()) {
            return "the query of a search with [knn] is known only once that has run";
        }
        LeftAlone leftAlone = LeftAlone.of(search);
        return leftAlone == null ? null : leftAlone.reason();
    }
}
