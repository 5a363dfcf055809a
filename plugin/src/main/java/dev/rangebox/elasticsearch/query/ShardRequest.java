package dev.rangebox.elasticsearch.query;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.HitMemory;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.elasticsearch.sort.BestInBox;
import dev.rangebox.elasticsearch.sort.TopQuery;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.NestedObjectMapper;
import org.elasticsearch.index.query.ExistsQueryBuilder;
import org.elasticsearch.index.query.GeoBoundingBoxQueryBuilder;
import org.elasticsearch.index.query.MatchNoneQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryShardException;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.sort.SortOrder;
import org.jspecify.annotations.Nullable;

/** A {@code range_box} query on one shard: checks it against the mapping, and builds the Lucene query. */
final class ShardRequest {

    private final String field;
    private final List<QueryBuilder> ranges;
    private final @Nullable Top top;
    private final SearchExecutionContext context;
    private final RangeBoxFieldType type;
    private final BoxLayout layout;

    ShardRequest(String field, List<QueryBuilder> ranges, @Nullable Top top, SearchExecutionContext context) {
        this.field = field;
        this.ranges = ranges;
        this.top = top;
        this.context = context;
        MappedFieldType mapped = context.isFieldMapped(field) ? context.getFieldType(field) : null;
        if (!(mapped instanceof RangeBoxFieldType box)) {
            String cause = mapped == null ? "is not mapped" : "is of type [" + mapped.typeName() + "]";
            throw new QueryShardException(context, "[range_box] needs a range_box field, but [{}] {}", field, cause);
        }
        this.type = box;
        this.layout = box.layout(context.getMappingLookup());
        ranges.forEach(this::checkEntry);
        if (top != null) {
            checkOrder(top.by());
        }
    }

    private void checkEntry(QueryBuilder entry) {
        Dimension dimension = dimension(RangeEntries.nameOf(entry));
        if (dimension.kind() != Dimension.Kind.ABSENT
                && dimension.geo() != entry instanceof GeoBoundingBoxQueryBuilder) {
            String takes =
                    dimension.geo() ? "is a geo_point and takes a bounding box" : "takes a range, not a bounding box";
            throw refusal("the dimension [" + dimension.name() + "] " + takes);
        }
    }

    private void checkOrder(String by) {
        if (dimension(by).geo()) {
            throw refusal("[top.by] cannot be the geo_point [" + by + "]");
        }
        if (dimension(by).isCategory()) {
            throw refusal(
                    "[top.by] cannot be [" + by + "], of type [" + dimension(by).type() + "]");
        }
        if (context.isFieldMapped(by) && FieldNames.isShadowed(by, context)) {
            throw refusal("[top.by] cannot be [" + by + "], which a runtime field shadows");
        }
        if (context.isFieldMapped(by) && dimension(by).kind() == Dimension.Kind.ABSENT) {
            throw refusal("[top.by] cannot be [" + by + "]: " + layout.inert());
        }
    }

    private Dimension dimension(String name) {
        Dimension dimension = layout.dimension(name, context.getMappingLookup());
        if (dimension == null) {
            throw refusal("[" + name + "] is none of its dimensions "
                    + type.definition().dimensions());
        }
        return dimension;
    }

    private QueryShardException refusal(String cause) {
        return new QueryShardException(context, "[range_box] on field [{}]: {}", field, cause);
    }

    /** Whether some range lies outside all of the shard's values, as far as its field type can tell cheaply. */
    boolean missesShard() throws IOException {
        for (QueryBuilder entry : ranges) {
            if (entry.rewrite(context) instanceof MatchNoneQueryBuilder) {
                return true;
            }
        }
        return false;
    }

    Query toQuery() throws IOException {
        List<BoxFilter.Clause> clauses = new ArrayList<>(ranges.size() + 1);
        List<Query> others = new ArrayList<>();
        for (QueryBuilder entry : ranges) {
            String name = RangeEntries.nameOf(entry);
            if (dimension(name).kind() == Dimension.Kind.ABSENT && !context.isFieldMapped(name)) {
                return new MatchNoDocsQuery("unmapped dimension [" + name + "]");
            }
            add(dimension(name), entry, clauses, others);
        }
        if (layout.inert() != null) {
            clauses.forEach(clause -> others.add(clause.query()));
            clauses.clear();
        }
        if (top != null) {
            add(dimension(top.by()), new ExistsQueryBuilder(top.by()), clauses, others);
        }
        for (Query other : others) {
            if (other instanceof MatchNoDocsQuery) {
                return other;
            }
        }
        BoxFilter filter = new BoxFilter(layout, clauses);
        if (top != null) {
            addScope(filter, others);
            HitMemory.reserveTop(context, top.size());
            boolean descending = top.order() == SortOrder.DESC;
            return new TopQuery(new BestInBox(filter, others, dimension(top.by()), descending, top.size()));
        }
        if (others.isEmpty()) {
            return new RangeBoxQuery(filter, context);
        }
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        others.forEach(other -> all.add(other, BooleanClause.Occur.FILTER));
        if (layout.inert() == null) {
            all.add(new RangeBoxQuery(filter, context), BooleanClause.Occur.FILTER);
        }
        return new ConstantScoreQuery(all.build());
    }

    /** Builds an entry's own query. One without readable bounds, as on a runtime field, runs beside the box. */
    private void add(Dimension dimension, QueryBuilder entry, List<BoxFilter.Clause> clauses, List<Query> others)
            throws IOException {
        // The finished query is counted against the clause limit and the circuit breaker, so its parts are not.
        Query query = Release.toPartOfQuery(Rewriteable.rewrite(entry, context, true), context);
        FieldRange bounds = FieldRange.of(Subqueries.unwrap(query), false);
        if (bounds != null && bounds.fits(dimension)) {
            clauses.add(new BoxFilter.Clause(dimension, bounds, query));
        } else {
            others.add(query);
        }
    }

    /** Where values are copied between nested levels, only documents of the level being searched may take a place. */
    private void addScope(BoxFilter filter, List<Query> others) {
        Map<String, NestedObjectMapper> scopes = context.nestedLookup().getNestedMappers();
        NestedObjectMapper home = layout.nestedPath() == null ? null : scopes.get(layout.nestedPath());
        boolean copied = home == null
                ? !scopes.isEmpty() && !filter.matchesOnlyRoots()
                : home.isIncludeInParent() || home.isIncludeInRoot();
        if (copied) {
            NestedObjectMapper level = context.nestedScope().getObjectMapper();
            others.add(
                    level == null
                            ? Queries.newNonNestedFilter(context.indexVersionCreated())
                            : level.nestedTypeFilter());
        }
    }
}
