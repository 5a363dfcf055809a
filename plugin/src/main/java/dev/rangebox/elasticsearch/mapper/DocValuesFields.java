package dev.rangebox.elasticsearch.mapper;

import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/** The fields that an automatic box can build a column of. */
public final class DocValuesFields {
    /** Its doc values are terms, but its index holds fragments of them, so no query on it tells of a value. */
    public static final String WILDCARD = "wildcard";

    private DocValuesFields() {}

    /** Whether a field's type is one that a mapped box takes too. */
    public static boolean isOfBoxType(FieldMapper field) {
        return BoxDefinition.TYPES.contains(field.typeName());
    }

    /** The field with a full path as a column, or null if it has no doc values or is of another type. */
    public static @Nullable Dimension dimension(String path, int column, MappingLookup mapping) {
        FieldMapper source = FieldNames.target(path, mapping);
        if (source == null || !source.fieldType().hasDocValues()) {
            return null;
        }
        String type = source.typeName();
        if (type.equals(WILDCARD)) {
            return new Dimension(path, column, Dimension.Kind.TERMS, type, false, false, false);
        }
        boolean plain = BoxDefinition.hasPlainDocValues(source.fieldType());
        return isOfBoxType(source)
                ? new Dimension(path, column, Dimension.Kind.of(type), type, plain, source.hasScript(), false)
                : null;
    }
}
