package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * A box resolved against a mapping: which field lies on which axis.
 *
 * @param name the box's full path in the mapping
 * @param field the Lucene field that holds its points: see {@link PointFields}
 * @param dimensions its dimensions, in order
 * @param axes how many axes they take
 * @param nestedPath the nested object that holds the box, or null at the root
 * @param inert why the mapping makes no box, or null if it does. No segment has the {@code field} of an inert box
 */
public record BoxLayout(
        String name,
        String field,
        List<Dimension> dimensions,
        int axes,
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

    /** Whether a segment has a value in some dimension that the box's structure does not hold. */
    public boolean isIncomplete(LeafReader segment) throws IOException {
        RangeBoxStats structure = RangeBoxStats.of(segment, field);
        for (Dimension dimension : dimensions) {
            if (dimension.mostDocuments(segment)
                    > (structure == null ? 0 : structure.documentsWith(dimension.axis()))) {
                return true;
            }
        }
        return false;
    }

    /** The point of a parsed document, or null if it has no value in any dimension. */
    @Nullable
    RangeBoxField pointOf(List<IndexableField> document) {
        RangeBoxField.Builder point = null;
        for (int f = 0; f < document.size(); f++) {
            IndexableField value = document.get(f);
            for (int d = 0; d < dimensions.size(); d++) {
                if (dimensions.get(d).isValue(value)) {
                    point = point == null ? newPoint() : point;
                    dimensions.get(d).addValue(value, point);
                }
            }
        }
        return point == null ? null : point.build();
    }

    RangeBoxField.Builder newPoint() {
        RangeBoxField.Builder point = RangeBoxField.builder(field, axes);
        for (Dimension dimension : dimensions) {
            if (dimension.geo()) {
                point.pair(dimension.axis());
            }
        }
        return point;
    }
}
