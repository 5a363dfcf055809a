package dev.rangebox.elasticsearch.mapper;

import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.query.SearchExecutionContext;

/** What the name of a field stands for. */
public final class FieldNames {

    private FieldNames() {}

    /** Whether a search means something else by {@code name} than the field that was indexed. */
    @SuppressWarnings("ReferenceEquality") // a field type is its own identity
    public static boolean isShadowed(String name, SearchExecutionContext context) {
        return !(context.getMappingLookup().getMapper(name) instanceof FieldMapper indexed)
                || indexed.fieldType() != context.getFieldType(name);
    }
}
