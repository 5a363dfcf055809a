package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.compat.NumericRange;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.fields.FieldKeys;
import dev.rangebox.search.Box;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.elasticsearch.index.mapper.FieldNamesFieldMapper;
import org.elasticsearch.index.query.DateRangeIncludingNowQuery;
import org.jspecify.annotations.Nullable;

/**
 * The inclusive keys that a Lucene query on one field accepts.
 *
 * <p>They are read back from the query that the field's own type built, so parsing, rounding and date math are
 * Elasticsearch's. A runtime field builds a script query, from which none can be read.
 *
 * @param min for a place, the least latitude
 * @param max for a place, the greatest latitude
 * @param west for a place, the first longitude; above {@code east} across the date line
 * @param east for a place, the last longitude
 */
public record FieldRange(String field, Kind kind, long min, long max, long west, long east) {

    public enum Kind {
        NUMBER,
        PLACE,
        /** Any value at all, of a number or a place. */
        EXISTS
    }

    /**
     * The bounds of {@code query}, or null if it is no range.
     *
     * @param scored whether its score counts: then only a query with a constant score has bounds
     */
    public static @Nullable FieldRange of(Query query, boolean scored) {
        NumericRange values = Release.numericRange(query);
        if (values != null) {
            return new FieldRange(values.field(), Kind.NUMBER, values.min(), values.max(), 0, 0);
        } else if (query instanceof IndexOrDocValuesQuery either) {
            return of(either.getIndexQuery(), scored);
        } else if (query instanceof PointRangeQuery points) {
            return of(points);
        } else if (query instanceof ConstantScoreQuery constant) {
            return of(constant.getQuery(), false);
        } else if (query instanceof DateRangeIncludingNowQuery now) {
            return of(now.getQuery(), scored);
        } else if (query instanceof FieldExistsQuery exists) {
            return exists(exists.getField());
        } else if (scored) {
            return null;
        } else if (query instanceof TermQuery term && term.getTerm().field().equals(FieldNamesFieldMapper.NAME)) {
            return exists(term.getTerm().text());
        }
        return query instanceof BooleanQuery halves ? acrossDateLine(halves) : null;
    }

    private static FieldRange exists(String field) {
        return new FieldRange(field, Kind.EXISTS, Long.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static @Nullable FieldRange of(PointRangeQuery query) {
        int width = query.getBytesPerDim();
        if (query.getNumDims() > 2 || width > Long.BYTES) {
            return null;
        }
        byte[] lower = query.getLowerPoint();
        byte[] upper = query.getUpperPoint();
        long min = FieldKeys.decode(lower, 0, width);
        long max = FieldKeys.decode(upper, 0, width);
        if (query.getNumDims() == 1) {
            return new FieldRange(query.getField(), Kind.NUMBER, min, max, 0, 0);
        }
        long west = FieldKeys.decode(lower, width, width);
        long east = FieldKeys.decode(upper, width, width);
        // One point range never wraps: reversed longitudes match nothing, as reversed latitudes do.
        return west > east
                ? new FieldRange(query.getField(), Kind.PLACE, 1, 0, east, west)
                : new FieldRange(query.getField(), Kind.PLACE, min, max, west, east);
    }

    /** Lucene asks for a box across the date line as either of two halves, the one east of the line first. */
    private static @Nullable FieldRange acrossDateLine(BooleanQuery query) {
        if (query.clauses().size() != 2
                || query.getClauses(BooleanClause.Occur.SHOULD).size() != 2
                || query.getMinimumNumberShouldMatch() > 1) {
            return null;
        }
        FieldRange first = of(query.clauses().get(0).query(), false);
        FieldRange second = of(query.clauses().get(1).query(), false);
        if (first == null || second == null || first.kind != Kind.PLACE) {
            return null;
        }
        boolean halves = first.west == Integer.MIN_VALUE
                && second.equals(
                        new FieldRange(first.field, Kind.PLACE, first.min, first.max, second.west, Integer.MAX_VALUE))
                && first.east < second.west;
        return halves ? new FieldRange(first.field, Kind.PLACE, first.min, first.max, second.west, first.east) : null;
    }

    /** Whether these bounds are of the kind that {@code dimension} takes. */
    public boolean fits(Dimension dimension) {
        return dimension.kind() != Dimension.Kind.ABSENT
                && dimension.kind() != Dimension.Kind.TERMS
                && field.equals(dimension.name())
                && (kind == Kind.EXISTS || dimension.geo() == (kind == Kind.PLACE));
    }

    void addTo(Box.Builder box, Dimension dimension) {
        if (dimension.geo()) {
            box.pairRange(dimension.axis(), min, max, west, east);
        } else {
            box.range(dimension.axis(), min, max);
        }
    }
}
