package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.host.Declined;
import java.io.IOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.bucket.range.RangeAggregator;
import org.elasticsearch.search.aggregations.support.AggregationContext;

/**
 * Where Elasticsearch runs a top-level aggregation filter by filter, as one query for each bucket. That shortcut of its
 * own sometimes gives another answer than collecting does. An answer must not depend on who gave it, so a box leaves
 * those cases alone.
 */
public final class FilterShortcut {
    private FilterShortcut() {}

    /** Whether the shortcut is on, and the search's query can be merged with a query on a field. */
    public static boolean mayBeTaken(PanelField field, AggregationContext context) throws IOException {
        if (!context.enableRewriteToFilterByFilter() || !Release.alignsWithIndex(field.config())) {
            return false;
        }
        Set<String> others = new HashSet<>();
        context.searcher().rewrite(new ConstantScoreQuery(context.query())).visit(new QueryVisitor() {
            @Override
            public boolean acceptField(String name) {
                others.add(name);
                return false;
            }

            @Override
            public QueryVisitor getSubVisitor(BooleanClause.Occur occur, Query parent) {
                return this;
            }
        });
        others.remove(field.column().name());
        return others.isEmpty();
    }

    /**
     * The shortcut prints the edges of each range in the field's own format, which may lose a part of a date, and
     * makes a boolean of any number.
     *
     * @throws Declined if that would move an edge of so many top-level ranges
     */
    public static void checkEdges(
            String name, PanelField field, DoubleStream edges, long ranges, AggregationContext context)
            throws IOException {
        MappedFieldType type = Objects.requireNonNull(field.config().fieldType());
        double documents = context.searcher().getIndexReader().maxDoc();
        if (!mayMoveEdges(field, type) || documents < RangeAggregator.DOCS_PER_RANGE_TO_USE_FILTERS * (double) ranges) {
            return;
        }
        DocValueFormat format = type.docValueFormat(null, null);
        if (edges.filter(Double::isFinite).anyMatch(edge -> isMoved(edge, format, field))
                && mayBeTaken(field, context)) {
            throw new Declined("the format of [" + type.name() + "] cannot print the edges of [" + name + "]");
        }
    }

    private static boolean mayMoveEdges(PanelField field, MappedFieldType type) {
        if (type instanceof DateFieldMapper.DateFieldType date) {
            String usual = DateFieldMapper.DEFAULT_DATE_TIME_FORMATTER.pattern();
            return field.isExact() && !date.dateTimeFormatter().pattern().equals(usual);
        }
        return field.column().isBoolean();
    }

    private static boolean isMoved(double edge, DocValueFormat format, PanelField field) {
        try {
            return format.parseDouble(format.format(edge).toString(), false, field.now()) != Math.ceil(edge);
        } catch (RuntimeException e) {
            return true;
        }
    }
}
