package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.fields.FieldKeys;
import dev.rangebox.plan.TableSegment;
import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.jspecify.annotations.Nullable;

/**
 * What a shard's segments tell of one column, as {@link BoxView} asks for it: from their tables, or else from the field.
 *
 * @param all the tables of each segment that has the right values in the column, and null for each other
 */
record ColumnFacts(Dimension column, List<LeafReaderContext> leaves, List<@Nullable TableSegment> all) {
    long[] extremeKeys() throws IOException {
        LongSummaryStatistics keys = new LongSummaryStatistics();
        for (int ord = 0; ord < all.size(); ord++) {
            TableSegment tables = all.get(ord);
            long[] own = tables != null ? tables.extremeKeys(column.axis()) : indexedExtremes(ord);
            LongStream.of(own).forEach(keys);
        }
        return keys.getCount() == 0 ? new long[0] : new long[] {keys.getMin(), keys.getMax()};
    }

    /** The extremes of a field's points in a segment, or none if it has no such points. */
    private long[] indexedExtremes(int ord) throws IOException {
        PointValues points = leaves.get(ord).reader().getPointValues(column.name());
        if (points == null || column.kind() != Dimension.Kind.NUMBER) {
            return new long[0];
        }
        int width = points.getBytesPerDimension();
        return new long[] {
            FieldKeys.decode(points.getMinPackedValue(), 0, width),
            FieldKeys.decode(points.getMaxPackedValue(), 0, width)
        };
    }

    boolean mayHaveSeveral() throws IOException {
        for (int ord = 0; ord < all.size(); ord++) {
            TableSegment tables = all.get(ord);
            if (tables != null
                    ? tables.mayHaveSeveral(column.axis())
                    : !hasSingleDocValues(leaves.get(ord).reader(), column.name())) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasSingleDocValues(LeafReader segment, String field) throws IOException {
        FieldInfo info = segment.getFieldInfos().fieldInfo(field);
        return info == null
                || switch (info.getDocValuesType()) {
                    case NUMERIC, SORTED -> true;
                    case SORTED_NUMERIC -> DocValues.unwrapSingleton(segment.getSortedNumericDocValues(field)) != null;
                    case SORTED_SET -> DocValues.unwrapSingleton(segment.getSortedSetDocValues(field)) != null;
                    case BINARY, NONE -> false;
                };
    }

    boolean mayHold(long key) throws IOException {
        for (int ord = 0; ord < all.size(); ord++) {
            TableSegment tables = all.get(ord);
            if (tables != null ? tables.mayHold(column.axis(), key) : mayIndex(ord, key)) {
                return true;
            }
        }
        return false;
    }

    private boolean mayIndex(int ord, long key) throws IOException {
        long[] extremes = indexedExtremes(ord);
        return extremes.length == 0
                ? leaves.get(ord).reader().getFieldInfos().fieldInfo(column.name()) != null
                : extremes[0] <= key && key <= extremes[1];
    }
}
