package dev.rangebox.elasticsearch.filter;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/**
 * Matches what a conjunction of ranges matches, with a constant score: from the box or from the dimensions themselves,
 * as {@link SegmentChooser} decides for each segment.
 *
 * <p>A search's profile shows this class's simple name, which is part of the interface.
 */
public final class RangeBoxQuery extends Query {

    private enum Role {
        CLAUSE,
        /** The whole query of a count. */
        COUNTED,
        /** What is left of a query for the sake of its best few hits. */
        BEST_HITS
    }

    private final BoxFilter filter;
    private final @Nullable Query narrowed;
    private final @Nullable HitMemory memory;
    private final Role role;
    private volatile boolean spelledOut;

    /** A query whose hits are dropped before the next one runs, and so are not counted against the circuit breaker. */
    public RangeBoxQuery(BoxFilter filter) {
        this(filter, null, null, Role.CLAUSE);
    }

    /** A clause of a search, which may have any number of them. */
    public RangeBoxQuery(BoxFilter filter, SearchExecutionContext search) {
        this(filter, null, new HitMemory(search), Role.CLAUSE);
    }

    /** Matches only {@code narrowed}, a part of the filter's matches that was worked out for one reader. */
    public RangeBoxQuery(BoxFilter filter, Query narrowed) {
        this(filter, narrowed, null, Role.BEST_HITS);
    }

    private RangeBoxQuery(BoxFilter filter, @Nullable Query narrowed, @Nullable HitMemory memory, Role role) {
        this.filter = filter;
        this.narrowed = narrowed;
        this.memory = memory;
        this.role = role;
    }

    /** Matches {@code filter}, which has been cut down to the hits that can reach a page. */
    public static RangeBoxQuery bestHits(BoxFilter filter) {
        return new RangeBoxQuery(filter, null, null, Role.BEST_HITS);
    }

    /**
     * An equal query that, if it is just a box, is counted however many documents are deleted. Inside a conjunction,
     * which throws the count away, that would be wasted work.
     */
    public static Query counted(Query query, SearchExecutionContext search) throws IOException {
        if (query instanceof RangeBoxQuery box) {
            return new RangeBoxQuery(
                    box.filter, box.narrowed, box.memory, box.role == Role.CLAUSE ? Role.COUNTED : box.role);
        }
        return Subqueries.unwrap(query) instanceof RangeBoxQuery
                ? Subqueries.map(query, Scoring.WHOLE, search, (inner, scoring) -> counted(inner, search))
                : query;
    }

    public BoxFilter filter() {
        return filter;
    }

    public boolean isNarrowed() {
        return narrowed != null;
    }

    /** Makes this instance rewrite to its ranges, for a search whose response depends on the form of its query. */
    public void spellOut() {
        spelledOut = true;
    }

    /** A box that finds no hits also leaves its ranges, which Lucene can then join with the clauses around them. */
    @Override
    public Query rewrite(IndexSearcher searcher) {
        boolean plain = spelledOut || !filter.layout().findsHits();
        return plain && narrowed == null ? new ConstantScoreQuery(filter.ranges()) : this;
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        List<LeafReaderContext> segments = searcher.getIndexReader().leaves();
        Weight[] weights = new Weight[segments.size()];
        boolean[] boxed = new boolean[segments.size()];
        Weight box = null;
        SegmentChooser chooser = new SegmentChooser(filter, searcher, scoreMode, boost);
        for (LeafReaderContext segment : segments) {
            if (narrowed != null || chooser.prefersBox(segment)) {
                box = box == null ? boxWeight(searcher, scoreMode, boost) : box;
                weights[segment.ord] = box;
                boxed[segment.ord] = true;
            } else {
                weights[segment.ord] = chooser.ranges();
            }
        }
        return new ConstantScoreWeight(this, boost) {
            @Override
            public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext segment) throws IOException {
                ScorerSupplier scorers = weights[segment.ord].scorerSupplier(segment);
                return scorers != null && memory != null && boxed[segment.ord]
                        ? memory.charging(scorers, segment.reader().maxDoc())
                        : scorers;
            }

            @Override
            public int count(LeafReaderContext segment) throws IOException {
                return weights[segment.ord].count(segment);
            }

            @Override
            public boolean isCacheable(LeafReaderContext segment) {
                return narrowed == null && weights[segment.ord].isCacheable(segment);
            }
        };
    }

    private Weight boxWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        // Not through the searcher, which would cache and profile the same query a second time.
        Weight box = fromBox().rewrite(searcher).createWeight(searcher, scoreMode, boost);
        AutoPoints auto = filter.auto();
        return auto == null || narrowed != null ? box : new AutoWeight(box, filter, auto, searcher, scoreMode, boost);
    }

    private Query fromBox() {
        if (narrowed != null) {
            return narrowed;
        }
        dev.rangebox.search.RangeBoxQuery box =
                new dev.rangebox.search.RangeBoxQuery(filter.layout().field(), filter.box());
        return role == Role.COUNTED ? box.alone() : box;
    }

    /** Names the dimensions too: field-level security keeps a query out of the shared cache by the fields it names. */
    @Override
    public void visit(QueryVisitor visitor) {
        if (visitor.acceptField(filter.layout().field())) {
            visitor.visitLeaf(this);
        }
        QueryVisitor ranges = visitor.getSubVisitor(BooleanClause.Occur.FILTER, this);
        for (BoxFilter.Clause clause : filter.clauses()) {
            clause.query().visit(ranges);
        }
    }

    @Override
    public String toString(String field) {
        return "range_box(" + filter.layout().name() + ": " + filter.ranges()
                + (role == Role.BEST_HITS ? ", best hits)" : ")");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RangeBoxQuery that
                && filter.equals(that.filter)
                && Objects.equals(narrowed, that.narrowed);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * classHash() + filter.hashCode()) + Objects.hashCode(narrowed);
    }
}
