package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.host.DocValuesRange;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.DocValuesFields;
import dev.rangebox.fields.FieldKeys;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Terms;
import org.apache.lucene.search.AutomatonQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PointInSetQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefIterator;
import org.apache.lucene.util.automaton.ByteRunAutomaton;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Lucene query on one field as a criterion on its column. The query is the one that the field's own type built,
 * so parsing, normalizers, rounding and date math are Elasticsearch's. Each method gives null if the codes cannot check
 * the query, or not as quickly as Lucene.
 */
final class ClauseReader {
    /** The most searches for a value, in all segments together, that one clause may take. */
    private static final int MAX_SEARCHES = 512;

    /** The most terms, in all segments together, that one automaton is put to. */
    private static final int MAX_MATCHED = 4096;

    private static final BytesRef TRUE = new BytesRef("T");
    private static final BytesRef FALSE = new BytesRef("F");

    /** The other ways to run a query of many terms may leave some of them out. */
    static final Set<MultiTermQuery.RewriteMethod> WITH_ALL_TERMS = Set.of(
            MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE,
            MultiTermQuery.CONSTANT_SCORE_REWRITE,
            MultiTermQuery.DOC_VALUES_REWRITE);

    private final Function<String, @Nullable Dimension> columns;
    private final List<LeafReaderContext> segments;
    private final Budget budget;

    /** A reader that gets the column of a field's full path, or null, from a function. */
    ClauseReader(Function<String, @Nullable Dimension> columns, List<LeafReaderContext> segments, Budget budget) {
        this.columns = columns;
        this.segments = segments;
        this.budget = budget;
    }

    @Nullable
    Criterion read(Query query) throws IOException {
        FieldRange keys = FieldRange.of(query, false);
        if (keys != null) {
            return range(keys);
        } else if (query instanceof TermQuery term) {
            return terms(term.getTerm().field(), List.of(term.getTerm().bytes()));
        } else if (query instanceof MultiTermQuery many) {
            return WITH_ALL_TERMS.contains(many.getRewriteMethod()) ? manyTerms(many) : null;
        } else if (query instanceof PointInSetQuery set && set.getNumDims() == 1) {
            return areFew(set.getPackedPoints().size()) ? points(set.getField(), set.getPackedPoints()) : null;
        } else if (query instanceof PointRangeQuery range && range.getNumDims() == 1) {
            BytesRef last = new BytesRef(range.getUpperPoint());
            return between(range.getField(), new BytesRef(range.getLowerPoint()), Criterion.after(last));
        }
        DocValuesRange range = DocValuesRange.of(query);
        return range == null ? null : range(range.field(), range.from(), range.to(), range.withFrom(), range.withTo());
    }

    private @Nullable Criterion manyTerms(MultiTermQuery query) throws IOException {
        String field = query.getField();
        if (query instanceof TermInSetQuery set) {
            return areFew(set.getTermsCount()) ? terms(field, list(set.getBytesRefIterator())) : null;
        } else if (query instanceof TermRangeQuery range) {
            return range(
                    field, range.getLowerTerm(), range.getUpperTerm(), range.includesLower(), range.includesUpper());
        } else if (query instanceof PrefixQuery prefix) {
            Dimension column = termColumn(field);
            return column == null
                    ? null
                    : Criterion.prefix(column.axis(), prefix.getPrefix().bytes());
        }
        return query instanceof AutomatonQuery automaton ? matching(automaton) : null;
    }

    private boolean areFew(long values) {
        boolean few = values * Math.max(1, segments.size()) <= MAX_SEARCHES;
        budget.spend(few ? values * OfTables.SEARCH : 0);
        return few;
    }

    private @Nullable Criterion matching(AutomatonQuery query) throws IOException {
        BytesRef single = query.getCompiled().term;
        ByteRunAutomaton automaton = query.getCompiled().runAutomaton;
        if (single != null) {
            return terms(query.getField(), List.of(single));
        }
        Dimension column = automaton != null && hasFewTerms(query.getField()) ? termColumn(query.getField()) : null;
        return automaton == null || column == null
                ? null
                : new Criterion.Matching(column.axis(), term -> automaton.run(term.bytes, term.offset, term.length));
    }

    private boolean hasFewTerms(String field) throws IOException {
        long terms = 0;
        for (int i = 0; i < segments.size() && terms <= MAX_MATCHED; i++) {
            LeafReader reader = segments.get(i).reader();
            FieldInfo info = reader.getFieldInfos().fieldInfo(field);
            if (info == null) {
                continue;
            }
            if (info.getDocValuesType() == DocValuesType.SORTED
                    || info.getDocValuesType() == DocValuesType.SORTED_SET) {
                terms += DocValues.getSortedSet(reader, field).getValueCount();
            } else {
                long indexed = Terms.getTerms(reader, field).size();
                terms += indexed > 0 ? indexed : reader.maxDoc();
            }
        }
        return terms <= MAX_MATCHED;
    }

    private @Nullable Criterion range(FieldRange range) {
        Dimension dimension = columns.apply(range.field());
        if (dimension == null) {
            return null;
        } else if (range.kind() == FieldRange.Kind.EXISTS) {
            return Criterion.exists(dimension.axis());
        } else if (!range.fits(dimension)) {
            return null;
        }
        return dimension.geo()
                ? Criterion.pair(dimension.axis(), range.min(), range.max(), range.west(), range.east())
                : Criterion.range(dimension.axis(), range.min(), range.max());
    }

    private static List<BytesRef> list(BytesRefIterator each) throws IOException {
        List<BytesRef> terms = new ArrayList<>();
        for (BytesRef term = each.next(); term != null; term = each.next()) {
            terms.add(BytesRef.deepCopyOf(term));
        }
        return terms;
    }

    private @Nullable Criterion range(
            String field, @Nullable BytesRef from, @Nullable BytesRef to, boolean withFrom, boolean withTo) {
        return between(
                field,
                from == null ? new BytesRef() : withFrom ? from : Criterion.after(from),
                to != null && withTo ? Criterion.after(to) : to);
    }

    private @Nullable Criterion terms(String field, List<BytesRef> terms) {
        Dimension dimension = columns.apply(field);
        if (dimension != null && dimension.isBoolean()) {
            return booleans(dimension, terms::contains);
        }
        budget.reserve(terms.stream().mapToLong(term -> 2L * term.length).sum());
        return dimension != null && hasTerms(dimension) ? Criterion.terms(dimension.axis(), terms) : null;
    }

    private @Nullable Criterion between(String field, BytesRef from, @Nullable BytesRef to) {
        Dimension dimension = columns.apply(field);
        if (dimension != null && dimension.isBoolean()) {
            return booleans(dimension, term -> term.compareTo(from) >= 0 && (to == null || term.compareTo(to) < 0));
        }
        return dimension != null && hasTerms(dimension) ? Criterion.between(dimension.axis(), from, to) : null;
    }

    /** A boolean is indexed as a term, and is a key in the box. */
    private static Criterion booleans(Dimension dimension, Predicate<BytesRef> accepts) {
        return Criterion.range(dimension.axis(), accepts.test(FALSE) ? 0 : 1, accepts.test(TRUE) ? 1 : 0);
    }

    private @Nullable Criterion points(String field, Collection<byte[]> points) {
        Dimension dimension = columns.apply(field);
        if (dimension == null) {
            return null;
        } else if (dimension.kind() == Dimension.Kind.TERMS) {
            return Criterion.terms(
                    dimension.axis(), points.stream().map(BytesRef::new).toList());
        }
        return Criterion.keys(
                dimension.axis(),
                points.stream()
                        .mapToLong(point -> FieldKeys.decode(point, 0, point.length))
                        .toArray());
    }

    private @Nullable Dimension termColumn(String field) {
        Dimension dimension = columns.apply(field);
        return dimension != null && hasTerms(dimension) ? dimension : null;
    }

    private static boolean hasTerms(Dimension column) {
        return column.kind() == Dimension.Kind.TERMS && !column.type().equals(DocValuesFields.WILDCARD);
    }
}
