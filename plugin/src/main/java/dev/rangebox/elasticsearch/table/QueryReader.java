package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.DocValuesFields;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermQuery;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.query.DateRangeIncludingNowQuery;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** Splits a Lucene query into what a box's codes can check and the rest, which Lucene finds. Scores are no concern. */
final class QueryReader {
    /** With more clauses in a query, Lucene finds those that are left. */
    private static final int MAX_CLAUSES = 128;

    private final TableBox box;
    private final IndexSearcher searcher;
    private final MappingLookup mapping;
    private final Query roots;
    private final Budget budget;
    private final ClauseReader leaves;
    private final Set<String> lacking = new LinkedHashSet<>();
    private final Map<Query, Boolean> everywhere = new HashMap<>();
    private final List<Query> unreadable = new ArrayList<>();
    private int clauses;
    private boolean lacksColumn;

    /**
     * A query's two parts, both of which a hit meets.
     *
     * @param rest null if the codes check everything
     */
    record Split(Criterion checked, @Nullable Query rest) {}

    QueryReader(TableBox box, SearchContext search, Budget budget) {
        this.box = box;
        this.searcher = search.searcher();
        this.roots =
                Queries.newNonNestedFilter(search.getSearchExecutionContext().indexVersionCreated());
        this.mapping = search.getSearchExecutionContext().getMappingLookup();
        this.budget = budget;
        this.leaves = new ClauseReader(this::column, searcher.getIndexReader().leaves(), budget);
    }

    private @Nullable Dimension column(String path) {
        Dimension column = box.conditionColumn(path);
        lacksColumn = column == null && isIndexed(path);
        if (lacksColumn) {
            lacking.add(path);
        }
        return column;
    }

    /** Whether a field is of a type that some box takes. */
    private boolean isIndexed(String path) {
        FieldMapper field = FieldNames.target(path, mapping);
        return field != null && DocValuesFields.isOfBoxType(field);
    }

    /** The fields whose conditions have been left to Lucene for want of a column. */
    Set<String> lacking() {
        return lacking;
    }

    /** The clauses that no column would have spared Lucene. */
    List<Query> unreadable() {
        return unreadable;
    }

    Split split(Query query) throws IOException {
        clauses = 0;
        List<BooleanClause> conjuncts = new ArrayList<>();
        addConjuncts(query, conjuncts);
        List<Criterion> checked = new ArrayList<>();
        List<BooleanClause> rest = new ArrayList<>();
        boolean onlyRoots = false;
        for (BooleanClause conjunct : conjuncts) {
            if (!conjunct.isProhibited() && conjunct.query().equals(roots) && box.skipsNested()) {
                onlyRoots = true;
                continue;
            }
            Criterion criterion = conjunct.query().equals(roots) ? null : read(conjunct.query());
            if (criterion == null) {
                rest.add(conjunct);
            } else {
                checked.add(conjunct.isProhibited() ? criterion.not() : criterion);
            }
        }
        if (rest.isEmpty()) {
            return new Split(Criterion.and(checked), null);
        }
        if (onlyRoots || rest.stream().allMatch(BooleanClause::isProhibited)) {
            rest.add(new BooleanClause(onlyRoots ? roots : new MatchAllDocsQuery(), BooleanClause.Occur.FILTER));
        }
        return new Split(
                Criterion.and(checked),
                rest.size() == 1
                        ? rest.getFirst().query()
                        : new BooleanQuery.Builder().add(rest).build());
    }

    /** Adds clauses that every hit meets or, if they are prohibited, does not. */
    private void addConjuncts(Query query, List<BooleanClause> conjuncts) {
        budget.spend(OfTables.CONDITION);
        if (!(unwrap(query) instanceof BooleanQuery bool)
                || bool.clauses().stream().noneMatch(BooleanClause::isRequired)) {
            conjuncts.add(new BooleanClause(query, BooleanClause.Occur.FILTER));
            return;
        }
        BooleanQuery.Builder optional =
                new BooleanQuery.Builder().setMinimumNumberShouldMatch(bool.getMinimumNumberShouldMatch());
        for (BooleanClause clause : bool) {
            if (clause.isRequired()) {
                addConjuncts(clause.query(), conjuncts);
            } else if (clause.isProhibited()) {
                conjuncts.add(clause);
            } else {
                optional.add(clause);
            }
        }
        if (bool.getMinimumNumberShouldMatch() > 0) {
            conjuncts.add(new BooleanClause(optional.build(), BooleanClause.Occur.FILTER));
        }
    }

    private static Query unwrap(Query query) {
        Query inner = Subqueries.unwrap(query);
        if (inner instanceof IndexOrDocValuesQuery either) {
            return unwrap(either.getIndexQuery());
        } else if (inner instanceof DateRangeIncludingNowQuery now) {
            return unwrap(now.getQuery());
        }
        return inner instanceof RangeBoxQuery written && !written.isNarrowed()
                ? unwrap(written.filter().ranges())
                : inner;
    }

    private @Nullable Criterion read(Query wrapped) throws IOException {
        if (++clauses > MAX_CLAUSES) {
            unreadable.add(wrapped);
            return null;
        }
        budget.spend(OfTables.SEARCH);
        Query query = unwrap(wrapped);
        if (query instanceof BooleanQuery bool) {
            return bool(bool);
        } else if (query instanceof DisjunctionMaxQuery best) {
            return atLeast(1, List.copyOf(best.getDisjuncts()));
        } else if (query instanceof MatchNoDocsQuery) {
            return Criterion.none();
        } else if (query instanceof FieldExistsQuery exists && !isColumn(exists.getField()) && matchesAll(query)) {
            return Criterion.all();
        }
        lacksColumn = false;
        Criterion criterion = query instanceof MatchAllDocsQuery ? Criterion.all() : leaves.read(query);
        if (criterion == null && !lacksColumn) {
            unreadable.add(query);
        }
        return criterion;
    }

    /** The kind of a clause, and its fields. */
    static String describe(Query query) {
        Set<String> fields = new TreeSet<>();
        query.visit(new QueryVisitor() {
            @Override
            public boolean acceptField(String field) {
                fields.add(field);
                return false;
            }
        });
        String name = query.getClass().getName();
        return "the clause [" + name.substring(name.lastIndexOf('.') + 1) + "]"
                + (fields.isEmpty() ? "" : " on " + fields);
    }

    private boolean isColumn(String path) {
        return box.columns().stream().anyMatch(column -> column.name().equals(path));
    }

    /** Whether it is plain from the segments' statistics that every document matches. */
    private boolean matchesAll(Query query) throws IOException {
        if (query instanceof FieldExistsQuery && !everywhere.containsKey(query)) {
            budget.spend(OfTables.SEARCH * searcher.getIndexReader().leaves().size());
            everywhere.put(query, query.rewrite(searcher) instanceof MatchAllDocsQuery);
        }
        return query instanceof MatchAllDocsQuery
                || (query instanceof FieldExistsQuery && everywhere.getOrDefault(query, false));
    }

    private @Nullable Criterion bool(BooleanQuery bool) throws IOException {
        List<Criterion> required = new ArrayList<>();
        List<Query> optional = new ArrayList<>();
        for (BooleanClause clause : bool) {
            if (clause.occur() == BooleanClause.Occur.SHOULD) {
                optional.add(clause.query());
                continue;
            }
            Criterion criterion = read(clause.query());
            if (criterion == null) {
                return null;
            }
            required.add(clause.isProhibited() ? criterion.not() : criterion);
        }
        boolean anyRequired = bool.clauses().stream().anyMatch(BooleanClause::isRequired);
        Criterion some = atLeast(Math.max(bool.getMinimumNumberShouldMatch(), anyRequired ? 0 : 1), optional);
        if (some == null) {
            return null;
        }
        required.add(some);
        return Criterion.and(required);
    }

    private @Nullable Criterion atLeast(int needed, List<Query> members) throws IOException {
        // Of the many fields of an object, one that every document has spares the others their columns.
        for (int i = 0; needed == 1 && members.size() > 1 && i < Math.min(members.size(), MAX_CLAUSES); i++) {
            if (matchesAll(unwrap(members.get(i)))) {
                return Criterion.all();
            }
        }
        // A word in the search bar asks for text and keywords alike, whose columns would be of no use.
        for (int i = 0; needed > 0 && i < Math.min(members.size(), MAX_CLAUSES); i++) {
            if (unwrap(members.get(i)) instanceof TermQuery word
                    && FieldRange.of(word, false) == null
                    && !isIndexed(word.getTerm().field())) {
                unreadable.add(word);
                return null;
            }
        }
        List<Criterion> criteria = new ArrayList<>();
        for (int i = 0; needed > 0 && i < members.size(); i++) {
            Criterion criterion = read(members.get(i));
            if (criterion == null) {
                return null;
            }
            criteria.add(criterion);
        }
        return Criterion.atLeast(needed, criteria);
    }
}
