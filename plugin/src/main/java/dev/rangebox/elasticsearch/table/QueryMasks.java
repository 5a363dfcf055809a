package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.selection.DocMask;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Terms;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PointInSetQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.automaton.ByteRunAutomaton;
import org.jspecify.annotations.Nullable;

/**
 * The clauses of one search that no column can check, each as a mask in a column of its own. A mask is marked only when
 * its rows are first read. Where the codes leave few rows, or each document has to be checked, it is marked together
 * with the search's whole query, so that Lucene looks at no more documents than it would the ordinary way.
 */
final class QueryMasks {
    /** Marking a match alone is so many times quicker than finding one of several clauses. */
    private static final int MARKED_FOR_FOUND = 16;

    private final IndexSearcher searcher;
    private final Query whole;
    private final QueryMatches wholeMatches;
    private final Meter meter;
    private final Map<Query, Integer> columns = new HashMap<>();
    private final List<Clause> clauses = new ArrayList<>();

    /** For each segment, about how many rows the codes leave. */
    private final double[] rowsLeft;

    /** The masks of a search whose query, once rewritten, has some matches. */
    QueryMasks(IndexSearcher searcher, Query whole, QueryMatches wholeMatches, Meter meter) {
        this.searcher = searcher;
        this.whole = whole;
        this.wholeMatches = wholeMatches;
        this.meter = meter;
        this.rowsLeft = new double[searcher.getIndexReader().leaves().size()];
        Arrays.fill(rowsLeft, Double.POSITIVE_INFINITY);
    }

    /**
     * The criterion that a clause's matches meet.
     *
     * @param required whether it is a part of the search's own query
     */
    Criterion add(Query clause, boolean required, Budget budget) {
        Integer known = columns.get(clause);
        if (known != null) {
            return Criterion.exists(known);
        }
        int column = CodeTable.MAX_COLUMNS - 1 - clauses.size();
        if (column < TableBox.FIRST_MASK) {
            throw new Declined(
                    "more than " + clauses.size() + " of its filters have a clause that only Lucene can check");
        }
        budget.reserve((long) Long.BYTES * Long.BYTES * rowsLeft.length);
        columns.put(clause, column);
        clauses.add(new Clause(clause, required));
        return Criterion.exists(column);
    }

    /** The mask in a column, or null. */
    @Nullable
    DocMask in(int column, LeafReaderContext leaf) {
        int index = CodeTable.MAX_COLUMNS - 1 - column;
        return index < clauses.size() ? clauses.get(index).masks.get(leaf.ord) : null;
    }

    void setRowsLeft(LeafReaderContext leaf, double rows) {
        rowsLeft[leaf.ord] = rows;
    }

    private List<Clause> among(long columnBits) {
        return IntStream.range(0, clauses.size())
                .filter(index -> (columnBits << index) < 0)
                .mapToObj(clauses::get)
                .toList();
    }

    /** About the time that it takes to learn the size of some masks, beyond finding a term. */
    double sizingNanos(long columnBits) throws IOException {
        double nanos = 0;
        for (Clause clause : among(columnBits)) {
            for (String field : clause.matchedFields) {
                for (LeafReaderContext leaf : searcher.getIndexReader().leaves()) {
                    nanos += OfPlans.MATCHED_TERM
                            * Math.max(0, Terms.getTerms(leaf.reader(), field).size());
                }
            }
        }
        return nanos;
    }

    /**
     * About the matches of the smallest of some masks, or infinity if that is not quickly told. Looking a word up is much
     * of a search for a rare one, so it goes by the first segments that have half of the documents.
     */
    double fewestMatches(long columnBits, List<LeafReaderContext> largestFirst) throws IOException {
        double documents = searcher.getIndexReader().maxDoc();
        double fewest = Double.POSITIVE_INFINITY;
        for (Clause clause : among(columnBits)) {
            double matches = 0;
            double seen = 0;
            for (int i = 0; clause.matchedFields.isEmpty() && clause.plain && 2 * seen < documents; i++) {
                matches += (double) clause.alone.cost(largestFirst.get(i));
                seen += largestFirst.get(i).reader().maxDoc();
            }
            fewest = seen == 0 ? fewest : Math.min(fewest, matches * documents / seen);
        }
        return fewest;
    }

    /** Whether Lucene rewrites a query with no search of its own, as it does not a fuzzy or a kNN query. */
    private static boolean isPlain(Query wrapped) {
        Query query = Subqueries.unwrap(wrapped);
        if (query instanceof BooleanQuery bool) {
            return bool.clauses().stream().allMatch(clause -> isPlain(clause.query()));
        } else if (query instanceof DisjunctionMaxQuery best) {
            return best.getDisjuncts().stream().allMatch(QueryMasks::isPlain);
        } else if (query instanceof MultiTermQuery many) {
            return ClauseReader.WITH_ALL_TERMS.contains(many.getRewriteMethod());
        }
        return query instanceof TermQuery
                || query instanceof PhraseQuery
                || query instanceof SynonymQuery
                || query instanceof FieldExistsQuery
                || query instanceof IndexOrDocValuesQuery
                || query instanceof PointInSetQuery
                || query instanceof MatchAllDocsQuery
                || query instanceof MatchNoDocsQuery
                || FieldRange.of(query, false) != null;
    }

    private final class Clause {
        private final boolean plain;
        private final QueryMatches alone;
        private final QueryMatches withWhole;
        private final List<DocMask> masks = new ArrayList<>();

        /** The fields whose terms it has to go through. */
        private final List<String> matchedFields = new ArrayList<>();

        Clause(Query query, boolean required) {
            plain = isPlain(query);
            // The whole query has been rewritten already, which may have been most of its work.
            alone = required && !plain ? wholeMatches : matchesOf(query);
            withWhole = required
                    ? wholeMatches
                    : matchesOf(new BooleanQuery.Builder()
                            .add(query, BooleanClause.Occur.FILTER)
                            .add(whole, BooleanClause.Occur.FILTER)
                            .build());
            searcher.getIndexReader().leaves().forEach(leaf -> masks.add(new InSegment(this, leaf)));
            query.visit(new QueryVisitor() {
                @Override
                public void consumeTermsMatching(Query leaf, String field, Supplier<ByteRunAutomaton> automaton) {
                    if (!(leaf instanceof TermInSetQuery
                            || leaf instanceof PrefixQuery
                            || leaf instanceof TermRangeQuery)) {
                        matchedFields.add(field);
                    }
                }

                @Override
                public QueryVisitor getSubVisitor(BooleanClause.Occur occur, Query parent) {
                    return this;
                }
            });
        }

        private QueryMatches matchesOf(Query query) {
            return new QueryMatches(() -> Subqueries.rewriteFully(query, searcher), searcher, meter);
        }
    }

    private final class InSegment implements DocMask {
        private final Clause clause;
        private final LeafReaderContext leaf;
        private @Nullable FixedBitSet docs;

        InSegment(Clause clause, LeafReaderContext leaf) {
            this.clause = clause;
            this.leaf = leaf;
        }

        @Override
        public long cost() throws IOException {
            return clause.alone.cost(leaf);
        }

        @Override
        public synchronized FixedBitSet docs() throws IOException {
            if (docs == null) {
                double left = rowsLeft[leaf.ord];
                boolean narrow = (double) cost() > MARKED_FOR_FOUND * left;
                Scorer scorer = narrow ? null : clause.alone.scorer(leaf);
                narrow |= scorer != null
                        && scorer.twoPhaseIterator() != null
                        && left < leaf.reader().maxDoc();
                docs = clause.alone.mark(narrow ? clause.withWhole.scorer(leaf) : scorer, leaf);
            }
            return docs;
        }
    }
}
