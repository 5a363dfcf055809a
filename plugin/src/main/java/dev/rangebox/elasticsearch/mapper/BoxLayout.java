package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.format.Profile;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.Mapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * A box resolved against a mapping: which field lies on which axis.
 *
 * @param field the box's full path
 * @param dimensions its dimensions, in order
 * @param axes how many axes they take
 * @param nestedPath the nested object that holds the box, or null at the root
 */
public record BoxLayout(
        String field,
        List<Dimension> dimensions,
        int axes,
        @Nullable String nestedPath) {

    /** The fewest axes of a box. */
    public static final int MIN_AXES = 2;

    /** The most axes of a box. */
    public static final int MAX_AXES = 8;

    private static final String GEO_POINT = "geo_point";

    private static final List<String> TYPES = List.of(
            "long",
            "integer",
            "short",
            "byte",
            "double",
            "float",
            "half_float",
            "date",
            "date_nanos",
            "scaled_float",
            "unsigned_long",
            GEO_POINT);

    /** Every box of a mapping, whether or not a runtime field shadows it, in order of name. */
    public static List<BoxLayout> all(MappingLookup mapping) {
        List<BoxLayout> boxes = new ArrayList<>();
        for (Mapper mapper : mapping.fieldMappers()) {
            if (mapper instanceof RangeBoxFieldMapper box) {
                boxes.add(box.fieldType().layout(mapping));
            }
        }
        boxes.sort((a, b) -> a.field.compareTo(b.field));
        return boxes;
    }

    /** Looks the dimensions up, and throws {@link IllegalArgumentException} if they make no box. */
    static BoxLayout resolve(String field, List<String> names, Profile profile, MappingLookup mapping) {
        String nestedPath = mapping.nestedLookup().getNestedParent(field);
        List<Dimension> dimensions = new ArrayList<>();
        int axes = 0;
        for (String name : names) {
            if (names.indexOf(name) < dimensions.size()) {
                throw refusal(field, "names the dimension [" + name + "] twice");
            }
            Dimension dimension = resolveDimension(field, name, axes, mapping);
            if (!Objects.equals(nestedPath, mapping.nestedLookup().getNestedParent(name))) {
                throw refusal(field, "and its dimension [" + name + "] must be in the same nested scope");
            }
            dimensions.add(dimension);
            axes += dimension.axes();
        }
        if (axes < MIN_AXES || axes > MAX_AXES) {
            throw wrongAxes(field, axes);
        }
        if (axes > profile.maxAxes()) {
            throw refusal(
                    field,
                    "has " + axes + " axes, but the profile [" + RangeBoxFieldMapper.profileName(profile)
                            + "] takes at most " + profile.maxAxes() + ": each further axis multiplies its size,"
                            + " to many kilobytes a document. Use [balanced]");
        }
        return new BoxLayout(field, List.copyOf(dimensions), axes, nestedPath);
    }

    private static Dimension resolveDimension(String field, String name, int axis, MappingLookup mapping) {
        Mapper mapper = mapping.getMapper(name);
        if (mapper == null) {
            String cause = mapping.isObjectField(name)
                    ? "is an object"
                    : mapping.getFieldType(name) != null ? "is not an indexed field" : "is not mapped";
            throw refusal(field, "has the dimension [" + name + "], which " + cause);
        }
        if (!(mapper instanceof FieldMapper source) || !TYPES.contains(source.typeName())) {
            throw refusal(
                    field,
                    "has the dimension [" + name + "] of type [" + mapper.typeName() + "]; the supported types are "
                            + TYPES);
        }
        boolean docValues = source.fieldType().hasDocValues();
        if (!docValues && !source.fieldType().indexType().hasPoints()) {
            throw refusal(field, "has the dimension [" + name + "], which is neither indexed nor has doc values");
        }
        return new Dimension(
                source.fullPath(), axis, GEO_POINT.equals(source.typeName()), docValues, source.hasScript());
    }

    static IllegalArgumentException wrongAxes(String field, int axes) {
        return refusal(
                field,
                "needs [dimensions] with " + MIN_AXES + " to " + MAX_AXES + " axes (a geo_point is two), but has "
                        + axes);
    }

    static IllegalArgumentException refusal(String field, String cause) {
        return new IllegalArgumentException("range_box field [" + field + "] " + cause);
    }

    /** The dimension of that name, or null. */
    public @Nullable Dimension dimension(String name) {
        for (Dimension dimension : dimensions) {
            if (dimension.name().equals(name)) {
                return dimension;
            }
        }
        return null;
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
