package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.RootDocuments;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * One conjunction of ranges in two forms: as a box, and as queries on the dimensions themselves.
 *
 * <p>The second form is the contract. The first may stand in for it only in a segment that the box {@link #covers}.
 *
 * @param auto where the points of an automatic box are; null for a mapped box, whose points are in the segments
 */
public record BoxFilter(
        BoxLayout layout, List<Clause> clauses, @Nullable AutoPoints auto) {

    /** A query on one dimension, with the bounds read from it. */
    public record Clause(Dimension dimension, FieldRange bounds, Query query) {}

    /** A filter on a mapped box. */
    public BoxFilter(BoxLayout layout, List<Clause> clauses) {
        this(layout, clauses, null);
    }

    /** Those of some ranges that are on the dimensions of a box. */
    public static BoxFilter of(BoxLayout layout, Map<Query, FieldRange> ranges, @Nullable AutoPoints auto) {
        List<Clause> clauses = new ArrayList<>();
        ranges.forEach((query, bounds) -> {
            Dimension dimension = layout.dimension(bounds.field());
            if (dimension != null && bounds.fits(dimension)) {
                clauses.add(new Clause(dimension, bounds, query));
            }
        });
        return new BoxFilter(layout, clauses, auto);
    }

    /** The first form. Two clauses on one dimension stay two ranges, as different values may meet them. */
    public Box box() {
        Box.Builder box = Box.builder(layout.axes());
        for (Clause clause : clauses) {
            clause.bounds.addTo(box, clause.dimension);
        }
        return box.build();
    }

    /** The second form. */
    public Query ranges() {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        for (Clause clause : clauses) {
            all.add(clause.query, BooleanClause.Occur.FILTER);
        }
        return clauses.isEmpty() ? new MatchAllDocsQuery() : all.build();
    }

    public BoxFilter and(Clause clause) {
        List<Clause> more = new ArrayList<>(clauses);
        more.add(clause);
        return new BoxFilter(layout, more, auto);
    }

    /** How many axes have a bound, as opposed to only needing a value. */
    public int boundedAxes() {
        int axes = 0;
        for (Clause clause : clauses) {
            if (clause.bounds.kind() != FieldRange.Kind.EXISTS) {
                axes |= (clause.dimension.geo() ? 3 : 1) << clause.dimension.axis();
            }
        }
        return Integer.bitCount(axes);
    }

    /** Whether no nested document can match. */
    public boolean matchesOnlyRoots() {
        return layout.nestedPath() == null && namesOwnField();
    }

    /** Whether some clause is on a field that only the documents of the box's own scope have. */
    private boolean namesOwnField() {
        return clauses.stream().anyMatch(clause -> !clause.dimension.partOfId());
    }

    /** All segments of a reader, in which the box's points are the layout's field. */
    public List<LeafReaderContext> withPoints(List<LeafReaderContext> segments) throws IOException {
        return auto == null ? segments : auto.view(segments);
    }

    /** What a segment holds for the box, or null if it has no structure. */
    public @Nullable RangeBoxStats stats(LeafReader segment) throws IOException {
        return RangeBoxStats.of(auto == null ? segment : auto.view(segment), layout.field());
    }

    /**
     * Whether the box's structure gives this user the right answer in a segment.
     *
     * <p>It does not if there is none, if field-level security hides the box or a dimension in use, or if a document
     * that is older than the box could match. A match has a value in every dimension in use, so none is older if, in
     * any one of them, the box holds as many documents as the field does. An automatic box is built from the
     * fields themselves, and so holds them all.
     */
    public boolean covers(LeafReader segment) throws IOException {
        return covers(segment, stats(segment));
    }

    boolean covers(LeafReader segment, @Nullable RangeBoxStats stats) throws IOException {
        if (stats == null
                || clauses.isEmpty()
                || (auto == null && !RangeBoxStats.findsHits(segment, layout.field()))
                || (!namesOwnField() && RootDocuments.areMixedWithNested(segment))) {
            return false;
        }
        for (Clause clause : clauses) {
            if (segment.getFieldInfos().fieldInfo(clause.dimension.name()) == null) {
                return false;
            }
        }
        if (auto != null || stats.documents() == segment.maxDoc()) {
            return true;
        }
        for (Clause clause : clauses) {
            if (stats.documentsWith(clause.dimension.axis()) >= clause.dimension.mostDocuments(segment)) {
                return true;
            }
        }
        return false;
    }
}
