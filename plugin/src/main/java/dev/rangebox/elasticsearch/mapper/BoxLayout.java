package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.aggregate.BoxSegment;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.TableField;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.elasticsearch.index.mapper.DataStreamTimestampFieldMapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * A box resolved against a mapping: which field lies on which axis.
 *
 * @param name the box's full path in the mapping
 * @param field the Lucene field that holds its points: see {@link PointFields}
 * @param dimensions its dimensions, in order
 * @param metrics the fields that it only aggregates
 * @param axes how many axes the dimensions take
 * @param table what its tables hold, or null if it has only numbers and no metrics
 * @param nestedPath the nested object that holds the box, or null at the root
 * @param inert why the mapping makes no box, or null if it does. No segment has the {@code field} of an inert box
 */
public record BoxLayout(
        String name,
        String field,
        List<Dimension> dimensions,
        List<Dimension> metrics,
        int axes,
        TableField.@Nullable Layout table,
        @Nullable String nestedPath,
        @Nullable String inert) {

    /** The fewest axes of a box. */
    public static final int MIN_AXES = 2;

    /** The most axes of a box. */
    public static final int MAX_AXES = 8;

    /** The boxes of a mapping that are not inert, whether or not a runtime field shadows them, in order of name. */
    public static List<BoxLayout> all(MappingLookup mapping) {
        return includingInert(mapping).stream().filter(box -> box.inert == null).toList();
    }

    /** Every box of a mapping, in order of name. */
    public static List<BoxLayout> includingInert(MappingLookup mapping) {
        return RangeBoxFieldType.all(mapping).stream()
                .map(box -> box.layout(mapping))
                .toList();
    }

    static IllegalArgumentException refusal(String field, String cause) {
        return new IllegalArgumentException(sentence(field, cause));
    }

    static String sentence(String box, String cause) {
        return "range_box field [" + box + "] " + cause;
    }

    /** A box over the same dimensions that holds nothing, for a reason that follows its name. */
    BoxLayout madeInert(String cause) {
        return inert(name, dimensions, nestedPath, cause);
    }

    static BoxLayout inert(String name, List<Dimension> dimensions, @Nullable String nestedPath, String cause) {
        return new BoxLayout(
                name,
                PointFields.ofInert(name),
                dimensions.stream().map(dimension -> dimension.onAxis(0)).toList(),
                List.of(),
                MIN_AXES,
                null,
                nestedPath,
                sentence(name, cause));
    }

    /** The dimension with that full path, or null. */
    public @Nullable Dimension dimension(String path) {
        for (Dimension dimension : dimensions) {
            if (dimension.name().equals(path)) {
                return dimension;
            }
        }
        return null;
    }

    /** The dimension that a name in a request stands for, or null. */
    public @Nullable Dimension dimension(String anyName, MappingLookup mapping) {
        return dimension(FieldNames.path(anyName, mapping));
    }

    /** The metric with that full path, or null. */
    public @Nullable Dimension metric(String path) {
        return metrics.stream()
                .filter(metric -> metric.name().equals(path))
                .findFirst()
                .orElse(null);
    }

    /** The dimensions, and then the metrics. */
    public List<Dimension> columns() {
        if (metrics.isEmpty()) {
            return dimensions;
        }
        List<Dimension> all = new ArrayList<>(dimensions);
        all.addAll(metrics);
        return all;
    }

    /** The names of the columns that have a bit in {@code bits}. */
    public List<String> namesOn(int bits) {
        return columns().stream()
                .filter(column -> (bits & column.columnBits()) != 0)
                .map(Dimension::name)
                .toList();
    }

    /** Whether it has the structures that find hits. A box with a category has only tables. */
    public boolean findsHits() {
        return dimensions.stream().noneMatch(Dimension::isCategory);
    }

    /** The axis that its tables are ordered by, or -1 if each segment chooses. */
    public int orderAxis() {
        return table == null ? -1 : orderAxis(dimensions);
    }

    /** That of {@code @timestamp}, or else of the first date. */
    static int orderAxis(List<Dimension> dimensions) {
        return dimensions.stream()
                .filter(Dimension::isDate)
                .min(Comparator.comparing(date -> !date.name().equals(DataStreamTimestampFieldMapper.DEFAULT_PATH)))
                .map(Dimension::axis)
                .orElse(-1);
    }

    /** Whether a segment has a value in some dimension or metric that the box's structure does not hold. */
    public boolean isIncomplete(LeafReader segment) throws IOException {
        BoxSegment structure = new BoxSegment(segment, field, Guard.NONE);
        for (Dimension column : columns()) {
            if (column.mostDocuments(segment) > structure.documentsWith(column.axis())) {
                return true;
            }
        }
        return false;
    }

    /**
     * The box's field for a parsed document. It is null if the document has no value in any dimension or metric, or if
     * its values take more than so many bytes.
     */
    @Nullable
    BinaryDocValuesField pointOf(List<IndexableField> document, long mostBytes) {
        List<Dimension> columns = columns();
        BoxValueBuilder point = null;
        for (int f = 0; f < document.size(); f++) {
            IndexableField value = document.get(f);
            for (int c = 0; c < columns.size(); c++) {
                if (columns.get(c).isValue(value)) {
                    point = point == null ? new BoxValueBuilder(this) : point;
                    columns.get(c).addValue(value, point);
                    if (point.bytes() > mostBytes) {
                        return null;
                    }
                }
            }
        }
        return point == null ? null : point.build();
    }
}
