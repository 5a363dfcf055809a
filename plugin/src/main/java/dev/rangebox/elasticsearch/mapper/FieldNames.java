package dev.rangebox.elasticsearch.mapper;

import org.elasticsearch.index.mapper.FieldAliasMapper;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.Mapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/** What the name of a field stands for. */
@SuppressWarnings("ReferenceEquality") // a field type is its own identity
public final class FieldNames {

    private FieldNames() {}

    /** The indexed field behind a full path, an alias or the short name of a passthrough field, or null. */
    public static @Nullable FieldMapper target(String name, MappingLookup mapping) {
        Mapper mapper = mapping.getMapper(name);
        if (mapper instanceof FieldAliasMapper alias) {
            mapper = mapping.getMapper(alias.targetPath());
        }
        if (mapper instanceof FieldMapper field) {
            return field;
        }
        MappedFieldType type = mapping.getFieldType(name);
        return type != null && mapping.getMapper(type.name()) instanceof FieldMapper field && field.fieldType() == type
                ? field
                : null;
    }

    /** The full path of the field that {@code name} stands for, or the name itself if there is none. */
    public static String path(String name, MappingLookup mapping) {
        FieldMapper target = target(name, mapping);
        return target == null ? name : target.fullPath();
    }

    /** Whether a search means something else by {@code name} than a field that was indexed. */
    public static boolean isShadowed(String name, SearchExecutionContext context) {
        FieldMapper target = target(name, context.getMappingLookup());
        return target == null || target.fieldType() != context.getFieldType(name);
    }
}
