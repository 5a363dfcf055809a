package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Gathering;
import java.io.IOException;
import java.util.Map;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.elasticsearch.search.sort.SortMode;
import org.elasticsearch.search.sort.SortOrder;

/** Reads the first key of a sort as a search for the best keys of a column. */
public final class HitOrder {
    private HitOrder() {}

    /**
     * What holds every document that can be among the first so many.
     *
     * @param name that of the aggregation
     * @throws Declined if the order of the field's keys is not the sort's
     */
    public static Gathering.Best leaders(String name, FieldSortBuilder sort, int size, PanelFields fields)
            throws IOException {
        PanelField field =
                fields.field(name, sort.getFieldName(), true, Map.of(), null).numeric();
        String type = field.column().type();
        boolean greatest = sort.order() == SortOrder.DESC;
        boolean byBest = sort.sortMode() == null || sort.sortMode() == (greatest ? SortMode.MAX : SortMode.MIN);
        boolean ownType = sort.getNumericType() == null || sort.getNumericType().equals(type);
        if (field.column().isBoolean() || !ownType || (!byBest && fields.mayHaveSeveral(field))) {
            throw new Declined("[" + name + "] sorts by a boolean, or with a [mode] or [numeric_type] of its own");
        }
        return new Gathering.Best(field.axis(), greatest, size, missingKey(name, sort, field, greatest));
    }

    /** Elasticsearch may let a document with no value tie with the type's extreme. A tie only adds candidates. */
    private static long missingKey(String name, FieldSortBuilder sort, PanelField field, boolean greatest) {
        long most = switch (field.column().type()) {
            case "byte" -> Byte.MAX_VALUE;
            case "short" -> Short.MAX_VALUE;
            case "integer" -> Integer.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
        long least = field.isExact() ? ~most : 0;
        Object missing = sort.missing();
        if (missing == null || missing.equals("_last") || missing.equals("_first")) {
            return "_first".equals(missing) == greatest ? most : least;
        }
        if ((missing instanceof Integer || missing instanceof Long) && !field.isFloating() && field.isExact()) {
            long key = ((Number) missing).longValue();
            if (key >= least && key <= most) {
                return key;
            }
        }
        throw new Declined("the sort of [" + name + "] has a [missing] that is no whole number of its field");
    }
}
