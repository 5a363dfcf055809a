package dev.rangebox.elasticsearch.table;

import dev.rangebox.aggregate.Filter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.DocValuesRange;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.fields.FieldKeys;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.PointInSetQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefIterator;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.query.DateRangeIncludingNowQuery;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/**
 * Reads a search's field names and Lucene queries in terms of one box. The queries are those that the fields' own types
 * built, so parsing, normalizers, rounding and date math are Elasticsearch's.
 */
public final class TableFields {
    // Beyond these, placing the conditions among each segment's values takes longer than the query itself.
    private static final int MAX_CLAUSES = 512;
    private static final int MAX_VALUES = 1024;

    private static final BytesRef TRUE = new BytesRef("T");
    private static final BytesRef FALSE = new BytesRef("F");

    private final BoxLayout layout;
    private final SearchExecutionContext context;
    private int clauses;

    public TableFields(BoxLayout layout, SearchExecutionContext context) {
        this.layout = layout;
        this.context = context;
    }

    /**
     * The dimension that a name in a request stands for, or perhaps the metric if it is only measured.
     *
     * @throws Declined if there is none
     */
    public Dimension column(String name, boolean measured) {
        if (!context.isFieldMapped(name)) {
            throw new Declined("[" + name + "] is not mapped");
        }
        if (FieldNames.isShadowed(name, context)) {
            throw new Declined("[" + name + "] is a runtime field, or has no mapping of its own");
        }
        return find(FieldNames.path(name, context.getMappingLookup()), measured);
    }

    private Dimension find(String path, boolean measured) {
        Dimension column = layout.dimension(path);
        column = column == null && measured ? layout.metric(path) : column;
        if (column == null || column.kind() == Dimension.Kind.ABSENT) {
            throw new Declined(layout.name(), path, measured);
        }
        return column;
    }

    /**
     * The filter that a query is on the box's rows. Scores are no concern.
     *
     * @throws Declined if it has a clause that the box cannot answer
     */
    public Filter filter(Query query) {
        clauses = 0;
        return read(query);
    }

    private Filter read(Query query) {
        if (++clauses > MAX_CLAUSES) {
            throw new Declined("the query has more than " + MAX_CLAUSES + " clauses");
        }
        if (query instanceof BooleanQuery bool) {
            return bool(bool);
        } else if (query instanceof BoostQuery || query instanceof ConstantScoreQuery) {
            return read(Subqueries.unwrap(query));
        } else if (query instanceof IndexOrDocValuesQuery either) {
            return read(either.getIndexQuery());
        } else if (query instanceof DateRangeIncludingNowQuery now) {
            return read(now.getQuery());
        } else if (query instanceof MatchAllDocsQuery) {
            return Filter.ALL;
        } else if (query instanceof MatchNoDocsQuery) {
            return Filter.NONE;
        } else if (query instanceof RangeBoxQuery box && !box.isNarrowed()) {
            return read(box.filter().ranges());
        }
        FieldRange range = FieldRange.of(query, false);
        return range != null ? range(range) : values(query);
    }

    private Filter bool(BooleanQuery bool) {
        List<Filter> required = new ArrayList<>();
        List<Filter> optional = new ArrayList<>();
        boolean anyRequired = bool.clauses().stream().anyMatch(BooleanClause::isRequired);
        int needed = Math.max(bool.getMinimumNumberShouldMatch(), anyRequired ? 0 : 1);
        Query roots = Queries.newNonNestedFilter(context.indexVersionCreated());
        for (BooleanClause clause : bool) {
            if (clause.isProhibited()) {
                required.add(read(clause.query()).not());
            } else if (clause.isRequired()) {
                // A segment in which a nested document could match is not covered.
                required.add(clause.query().equals(roots) ? Filter.ALL : read(clause.query()));
            } else if (needed > 0) {
                optional.add(read(clause.query()));
            }
        }
        required.add(Filter.atLeast(needed, optional));
        return Filter.and(required);
    }

    private Filter range(FieldRange range) {
        Dimension dimension = find(range.field(), false);
        int axis = dimension.axis();
        if (range.kind() == FieldRange.Kind.EXISTS) {
            return Filter.exists(axis);
        }
        if (!range.fits(dimension)) {
            throw new Declined("a box cannot read this range on [" + range.field() + "]");
        }
        if (!dimension.geo()) {
            return Filter.range(axis, range.min(), range.max());
        }
        return Filter.pair(axis, range.min(), range.max(), range.west(), range.east());
    }

    private Filter values(Query query) {
        if (query instanceof TermQuery term) {
            return terms(term.getTerm().field(), List.of(term.getTerm().bytes()));
        } else if (query instanceof TermInSetQuery set) {
            checkValues(set.getField(), set.getTermsCount());
            return terms(set.getField(), list(set.getBytesRefIterator()));
        } else if (query instanceof PointInSetQuery set && set.getNumDims() == 1) {
            checkValues(set.getField(), set.getPackedPoints().size());
            return points(find(set.getField(), false), set.getPackedPoints());
        } else if (query instanceof PointRangeQuery range && range.getNumDims() == 1) {
            BytesRef last = new BytesRef(range.getUpperPoint());
            return between(range.getField(), new BytesRef(range.getLowerPoint()), Filter.after(last));
        } else if (query instanceof TermRangeQuery range) {
            return range(
                    range.getField(),
                    range.getLowerTerm(),
                    range.getUpperTerm(),
                    range.includesLower(),
                    range.includesUpper());
        } else if (query instanceof PrefixQuery prefix) {
            return Filter.prefix(termAxis(prefix.getField()), prefix.getPrefix().bytes());
        }
        DocValuesRange range = DocValuesRange.of(query);
        if (range == null) {
            throw unknown(query);
        }
        return range(range.field(), range.from(), range.to(), range.withFrom(), range.withTo());
    }

    private static void checkValues(String field, long values) {
        if (values > MAX_VALUES) {
            throw new Declined("a [terms] query on [" + field + "] has more than " + MAX_VALUES + " values");
        }
    }

    private static List<BytesRef> list(BytesRefIterator each) {
        List<BytesRef> terms = new ArrayList<>();
        try {
            for (BytesRef term = each.next(); term != null; term = each.next()) {
                terms.add(BytesRef.deepCopyOf(term));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return terms;
    }

    private static Declined unknown(Query query) {
        Set<String> fields = new TreeSet<>();
        query.visit(new QueryVisitor() {
            @Override
            public boolean acceptField(String field) {
                fields.add(field);
                return false;
            }
        });
        String name = query.getClass().getName();
        return new Declined("no box answers the clause [" + name.substring(name.lastIndexOf('.') + 1) + "]"
                + (fields.isEmpty() ? "" : " on " + fields));
    }

    private Filter range(
            String field, @Nullable BytesRef from, @Nullable BytesRef to, boolean withFrom, boolean withTo) {
        return between(
                field,
                from == null ? new BytesRef() : withFrom ? from : Filter.after(from),
                to != null && withTo ? Filter.after(to) : to);
    }

    private Filter terms(String field, List<BytesRef> terms) {
        Dimension dimension = find(field, false);
        return dimension.isBoolean() ? booleans(dimension, terms::contains) : Filter.terms(termAxis(field), terms);
    }

    private Filter between(String field, BytesRef from, @Nullable BytesRef to) {
        Dimension dimension = find(field, false);
        return dimension.isBoolean()
                ? booleans(dimension, term -> term.compareTo(from) >= 0 && (to == null || term.compareTo(to) < 0))
                : Filter.between(termAxis(field), from, to);
    }

    /** A boolean is indexed as a term, and is a key in the box. */
    private static Filter booleans(Dimension dimension, Predicate<BytesRef> accepts) {
        return Filter.range(dimension.axis(), accepts.test(FALSE) ? 0 : 1, accepts.test(TRUE) ? 1 : 0);
    }

    private static Filter points(Dimension dimension, Collection<byte[]> points) {
        if (dimension.kind() == Dimension.Kind.TERMS) {
            return Filter.terms(
                    dimension.axis(), points.stream().map(BytesRef::new).toList());
        }
        return Filter.keys(
                dimension.axis(),
                points.stream()
                        .mapToLong(point -> FieldKeys.decode(point, 0, point.length))
                        .toArray());
    }

    private int termAxis(String field) {
        Dimension dimension = find(field, false);
        if (dimension.kind() != Dimension.Kind.TERMS) {
            throw new Declined("a box cannot read this clause on [" + field + "]");
        }
        return dimension.axis();
    }
}
