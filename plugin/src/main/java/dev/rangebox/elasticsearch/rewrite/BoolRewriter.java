package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Scoring;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the ranges that a query requires with boxes, and changes neither its matches nor its scores.
 *
 * <p>It takes a query that Lucene has rewritten already, so ranges that exclude nothing are gone. For each conjunction
 * it gathers the ranges required at any depth, adds a box over them as a filter, and puts {@code match_all} in the place
 * of each, which scores as the range did. Lucene then folds those away.
 *
 * <p>Folding sums boosts in another order, which is exact only for whole numbers. Near a fractional boost a scoring
 * range therefore stays, and is checked on the box's hits.
 */
final class BoolRewriter {

    private static final Query ALL = new MatchAllDocsQuery();

    private final List<BoxLayout> layouts;
    private final @Nullable AutoRanges auto;
    private final SearchExecutionContext context;
    private final @Nullable List<LeafReaderContext> segments;
    private final Set<String> used = new HashSet<>();

    /**
     * Takes the boxes that cover one of {@code segments}, or any mapped box if that is null.
     *
     * @param auto is shown each conjunction, unless the index has no automatic boxes
     */
    BoolRewriter(
            List<BoxLayout> layouts,
            @Nullable AutoRanges auto,
            SearchExecutionContext context,
            @Nullable List<LeafReaderContext> segments) {
        this.auto = auto;
        this.layouts = layouts;
        this.context = context;
        this.segments = segments;
    }

    /** The boxes that rewriting has brought in. */
    Set<String> usedBoxes() {
        return used;
    }

    /** An equivalent query, or the same instance if no box helps. */
    Query rewrite(Query query, Scoring scoring) throws IOException {
        FieldRange bounds = FieldRange.of(query, scoring != Scoring.NONE);
        if (bounds != null) {
            List<Query> boxes = chooseBoxes(new LinkedHashMap<>(Map.of(query, bounds)), new HashSet<>());
            return boxes.isEmpty() ? query : boxes.getFirst();
        }
        if (!(query instanceof BooleanQuery bool)) {
            return Subqueries.map(query, scoring, context, this::rewrite);
        }
        Map<Query, FieldRange> ranges = new LinkedHashMap<>();
        List<BoxFilter> written = new ArrayList<>();
        gatherRequired(bool, scoring, ranges, written);
        Set<Query> answered = new HashSet<>();
        List<Query> boxes = chooseBoxes(ranges, answered);
        boxes.forEach(box -> written.add(((RangeBoxQuery) box).filter()));
        if (written.stream().anyMatch(BoxFilter::matchesOnlyRoots)) {
            // With such a box, the filter that keeps nested ones out would only cost the count.
            answered.add(Queries.newNonNestedFilter(context.indexVersionCreated()));
        }
        return withoutAnswered(bool, scoring, answered, boxes);
    }

    /** Gathers the ranges that every match of {@code query} meets, and the boxes that the user wrote. */
    private static void gatherRequired(
            Query query, Scoring scoring, Map<Query, FieldRange> ranges, List<BoxFilter> boxes) {
        FieldRange bounds = FieldRange.of(query, scoring != Scoring.NONE);
        if (bounds != null) {
            ranges.put(query, bounds);
        } else if (query instanceof RangeBoxQuery box) {
            boxes.add(box.filter());
        } else if (query instanceof BoostQuery boost) {
            gatherRequired(boost.getQuery(), scoring, ranges, boxes);
        } else if (query instanceof ConstantScoreQuery constant) {
            gatherRequired(constant.getQuery(), Scoring.NONE, ranges, boxes);
        } else if (query instanceof BooleanQuery bool) {
            for (BooleanClause clause : bool) {
                if (clause.isRequired()) {
                    gatherRequired(clause.query(), scoring.of(clause), ranges, boxes);
                }
            }
        }
    }

    /**
     * Takes the mapped box that bounds the most axes, again and again, and then an automatic one. Their ranges move to
     * {@code answered}.
     */
    private List<Query> chooseBoxes(Map<Query, FieldRange> ranges, Set<Query> answered) throws IOException {
        List<Query> boxes = new ArrayList<>();
        for (BoxFilter best = bestBox(ranges); best != null; best = bestBox(ranges)) {
            boxes.add(bringIn(best, ranges, answered));
        }
        BoxFilter automatic = auto == null ? null : auto.take(ranges, boxes.isEmpty());
        if (automatic != null && automatic.boundedAxes() >= BoxLayout.MIN_AXES && coversSomeSegment(automatic)) {
            boxes.add(bringIn(automatic, ranges, answered));
        }
        return boxes;
    }

    private Query bringIn(BoxFilter box, Map<Query, FieldRange> ranges, Set<Query> answered) {
        for (BoxFilter.Clause clause : box.clauses()) {
            ranges.remove(clause.query());
            answered.add(clause.query());
        }
        used.add(box.layout().name());
        return new RangeBoxQuery(box, context);
    }

    private @Nullable BoxFilter bestBox(Map<Query, FieldRange> ranges) throws IOException {
        BoxFilter best = null;
        for (BoxLayout layout : layouts) {
            BoxFilter box = BoxFilter.of(layout, ranges, null);
            if (box.boundedAxes() >= BoxLayout.MIN_AXES && isBetter(box, best) && coversSomeSegment(box)) {
                best = box;
            }
        }
        return best;
    }

    private static boolean isBetter(BoxFilter box, @Nullable BoxFilter than) {
        if (than == null) {
            return true;
        }
        int more = box.boundedAxes() - than.boundedAxes();
        if (more == 0) {
            more = box.clauses().size() - than.clauses().size();
        }
        return more > 0 || (more == 0 && box.layout().axes() < than.layout().axes());
    }

    private boolean coversSomeSegment(BoxFilter box) throws IOException {
        if (segments == null) {
            return true;
        }
        for (LeafReaderContext segment : segments) {
            if (box.covers(segment.reader())) {
                return true;
            }
        }
        return false;
    }

    /** A required query without the ranges that a box answers, and with all that is optional in it rewritten. */
    private Query withoutAnswered(Query query, Scoring scoring, Set<Query> answered) throws IOException {
        FieldRange bounds = FieldRange.of(query, scoring != Scoring.NONE);
        if (bounds != null
                || (scoring == Scoring.NONE && !(query instanceof BooleanQuery) && answered.contains(query))) {
            return scoring != Scoring.FRACTIONAL && answered.contains(query) ? ALL : query;
        } else if (query instanceof BooleanQuery bool) {
            // Emptying a scoring clause would let Lucene multiply its boosts in another order.
            boolean keep = scoring == Scoring.FRACTIONAL && !answered.isEmpty();
            return keep ? query : withoutAnswered(bool, scoring, answered, List.of());
        } else if (query instanceof BoostQuery || query instanceof ConstantScoreQuery) {
            Query rest = Subqueries.map(query, scoring, context, (inner, s) -> withoutAnswered(inner, s, answered));
            return rest instanceof ConstantScoreQuery && matchesAll(rest) ? ALL : rest;
        }
        return Subqueries.map(query, scoring, context, this::rewrite);
    }

    @SuppressWarnings("ReferenceEquality") // an unchanged query is the same instance
    private Query withoutAnswered(BooleanQuery bool, Scoring outer, Set<Query> answered, List<Query> boxes)
            throws IOException {
        Scoring scoring = outer;
        for (BooleanClause clause : bool) {
            scoring = clause.isScoring() ? scoring.under(clause.query()) : scoring;
        }
        List<BooleanClause> clauses = new ArrayList<>();
        boolean changed = !boxes.isEmpty();
        for (BooleanClause clause : bool) {
            Query rest = clause.isRequired()
                    ? withoutAnswered(clause.query(), scoring.of(clause), answered)
                    : rewrite(clause.query(), scoring.of(clause));
            changed |= rest != clause.query();
            boolean scores = clause.isScoring() && !(rest instanceof BoostQuery boost && boost.getBoost() == 0);
            if (!clause.isRequired() || scores || !matchesAll(rest)) {
                clauses.add(new BooleanClause(rest, clause.occur()));
            }
        }
        if (!changed) {
            return bool;
        }
        boxes.forEach(box -> clauses.add(new BooleanClause(box, Occur.FILTER)));
        if (clauses.isEmpty()) {
            return new BoostQuery(ALL, 0);
        }
        if (bool.clauses().stream().anyMatch(BooleanClause::isRequired)
                && clauses.stream().noneMatch(BooleanClause::isRequired)) {
            // Without a required clause, one of the optional ones would have to match.
            clauses.add(new BooleanClause(ALL, Occur.FILTER));
        }
        return new BooleanQuery.Builder()
                .setMinimumNumberShouldMatch(bool.getMinimumNumberShouldMatch())
                .add(clauses)
                .build();
    }

    private static boolean matchesAll(Query query) {
        return Subqueries.unwrap(query) instanceof MatchAllDocsQuery;
    }
}
