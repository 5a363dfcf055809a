package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.format.Profile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.mapper.DocumentParserContext;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.IgnoredSourceFieldMapper;
import org.elasticsearch.index.mapper.LuceneDocument;
import org.elasticsearch.index.mapper.MapperBuilderContext;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.mapper.OnScriptError;
import org.elasticsearch.search.lookup.SearchLookup;
import org.elasticsearch.xcontent.XContentBuilder;

/**
 * Maps a {@code range_box} field.
 *
 * <p>A box reads its dimensions once the whole document is parsed. It declares itself a scripted field to be called at
 * that moment: unlike a metadata field, that leaves no trace in indices without a box.
 */
public final class RangeBoxFieldMapper extends FieldMapper {

    /** The field type's name in mappings. */
    public static final String CONTENT_TYPE = "range_box";

    /** Parses the field's mapping. */
    public static final TypeParser PARSER = new TypeParser(
            (name, context) -> new Builder(name, context.getIndexSettings()),
            List.of(notInMultiFields(CONTENT_TYPE), notFromDynamicTemplates(CONTENT_TYPE)));

    private static final class Builder extends FieldMapper.Builder {
        private final Parameter<List<String>> dimensions = new Parameter<>(
                "dimensions",
                false,
                List::of,
                (field, context, value) -> parseNames(field, "dimensions", value),
                mapper ->
                        ((RangeBoxFieldMapper) mapper).fieldType().definition().dimensions(),
                XContentBuilder::stringListField,
                Object::toString);
        private final Parameter<List<String>> metrics = new Parameter<>(
                "metrics",
                false,
                List::of,
                (field, context, value) -> parseNames(field, "metrics", value),
                mapper ->
                        ((RangeBoxFieldMapper) mapper).fieldType().definition().metrics(),
                XContentBuilder::stringListField,
                Object::toString);

        private final Parameter<Profile> profile = new Parameter<>(
                "profile",
                true,
                () -> Profile.BALANCED,
                (field, context, value) -> parseProfile(field, value),
                mapper ->
                        ((RangeBoxFieldMapper) mapper).fieldType().definition().profile(),
                (json, name, value) -> json.field(name, profileName(value)),
                RangeBoxFieldMapper::profileName);
        private final Parameter<Boolean> ignoreUnmapped = Parameter.boolParam(
                "ignore_unmapped",
                false,
                mapper ->
                        ((RangeBoxFieldMapper) mapper).fieldType().definition().ignoreUnmapped(),
                false);
        private final Parameter<Boolean> enabled = Parameter.boolParam(
                "enabled",
                true,
                mapper -> ((RangeBoxFieldMapper) mapper).fieldType().isEnabled(),
                true);
        private final Parameter<Map<String, String>> meta = Parameter.metaParam();
        private final IndexSettings index;

        Builder(String name, IndexSettings index) {
            super(name);
            this.index = index;
            hasScript = true;
            onScriptError = OnScriptError.FAIL;
        }

        @Override
        protected Parameter<?>[] getParameters() {
            return new Parameter<?>[] {dimensions, metrics, profile, ignoreUnmapped, enabled, meta};
        }

        @SuppressWarnings({"MissingOverride", "UnusedMethod", "EffectivelyPrivate"}) // 9.2 has no such method
        public String contentType() {
            return CONTENT_TYPE;
        }

        @Override
        public RangeBoxFieldMapper build(MapperBuilderContext context) {
            String path = context.buildFullName(leafName());
            if (multiFieldsBuilder.hasMultiFields() || !copyTo.copyToFields().isEmpty()) {
                throw BoxLayout.refusal(path, "has no value of its own, so it takes neither [fields] nor [copy_to]");
            }
            BoxDefinition box =
                    new BoxDefinition(path, dimensions.get(), metrics.get(), profile.get(), ignoreUnmapped.get());
            return new RangeBoxFieldMapper(
                    leafName(),
                    new RangeBoxFieldType(box, enabled.get(), meta.get()),
                    builderParams(this, context),
                    new MappingOrigin(index, context.getMergeReason()));
        }
    }

    private final MappingOrigin origin;

    private RangeBoxFieldMapper(String leafName, RangeBoxFieldType type, BuilderParams params, MappingOrigin origin) {
        super(leafName, type, params);
        this.origin = origin;
    }

    private static List<String> parseNames(String field, String parameter, Object value) {
        if (!(value instanceof List<?> names) || !names.stream().allMatch(String.class::isInstance)) {
            throw BoxLayout.refusal(field, "needs [" + parameter + "] to be an array of field names");
        }
        return names.stream().map(String.class::cast).toList();
    }

    private static Profile parseProfile(String field, Object value) {
        for (Profile profile : Profile.values()) {
            if (profileName(profile).equals(value)) {
                return profile;
            }
        }
        List<String> names = Arrays.stream(Profile.values())
                .map(RangeBoxFieldMapper::profileName)
                .toList();
        throw BoxLayout.refusal(field, "has the unknown [profile] [" + value + "]; the profiles are " + names);
    }

    static String profileName(Profile profile) {
        return profile.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public RangeBoxFieldType fieldType() {
        return (RangeBoxFieldType) super.fieldType();
    }

    @Override
    protected String contentType() {
        return CONTENT_TYPE;
    }

    @Override
    public FieldMapper.Builder getMergeBuilder() {
        return new Builder(leafName(), origin.index()).init(this);
    }

    @Override
    protected void doValidate(MappingLookup mapping) {
        BoxDefinition box = fieldType().definition();
        String fault = box.resolve(mapping).inert();
        if (fault != null && !box.ignoreUnmapped() && origin.introduces(box)) {
            throw new IllegalArgumentException(fault);
        }
    }

    @Override
    public void parse(DocumentParserContext context) throws IOException {
        parseCreateField(context);
    }

    /**
     * Treats a value under the box's name as {@code dynamic: false} would: it stays in the source, and nothing reads it.
     * A document that had one before the box was mapped must be accepted again in every replay and update.
     */
    @Override
    protected void parseCreateField(DocumentParserContext context) throws IOException {
        boolean withinLeaf = context.path().isWithinLeafObject();
        // Dots in the value's keys are not paths.
        context.path().setWithinLeafObject(true);
        context.addIgnoredFieldFromContext(IgnoredSourceFieldMapper.NameValue.fromContext(context, fullPath(), null))
                .parser()
                .skipChildren();
        context.path().setWithinLeafObject(withinLeaf);
    }

    @Override
    protected void indexScriptValues(
            SearchLookup lookup, LeafReaderContext parsed, int doc, DocumentParserContext context) {
        BoxLayout layout = fieldType().layout(context.mappingLookup());
        if (layout.inert() != null) {
            return;
        }
        for (Dimension dimension : layout.columns()) {
            if (dimension.scripted()) {
                runScript(dimension, parsed);
            }
        }
        // Wherever the values are, the point is: include_in_parent and include_in_root copy them out of their scope.
        DocumentAllowance allowance = new DocumentAllowance(context);
        allowance.add(layout, context.rootDoc());
        if (layout.nestedPath() != null) {
            for (LuceneDocument nested : context.nonRootDocuments()) {
                allowance.add(layout, nested);
            }
        }
    }

    /** Reading a scripted field runs its script, unless it has run already. */
    private static void runScript(Dimension dimension, LeafReaderContext parsed) {
        try {
            if (dimension.kind() == Dimension.Kind.TERMS) {
                parsed.reader().getSortedSetDocValues(dimension.name());
            } else {
                parsed.reader().getSortedNumericDocValues(dimension.name());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
