package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.elasticsearch.compat.Bases;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.regex.Regex;
import org.elasticsearch.index.fielddata.FieldDataContext;
import org.elasticsearch.index.fielddata.IndexFieldData;
import org.elasticsearch.index.mapper.Mapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.mapper.ValueFetcher;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** A box as searches see it. It has no values of its own to fetch, sort or aggregate. */
public final class RangeBoxFieldType extends Bases.DocValuesField {

    private record Resolved(MappingLookup.CacheKey mapping, BoxLayout layout) {}

    private final BoxDefinition definition;
    private final boolean enabled;
    private final BoxExistence existence = new BoxExistence(this);
    private volatile @Nullable Resolved resolved;

    RangeBoxFieldType(BoxDefinition definition, boolean enabled, Map<String, String> meta) {
        super(definition.name(), meta);
        this.definition = definition;
        this.enabled = enabled;
    }

    /** Every box of a mapping, whether or not a runtime field shadows it, in order of name. */
    public static List<RangeBoxFieldType> all(MappingLookup mapping) {
        List<RangeBoxFieldType> boxes = new ArrayList<>();
        for (Mapper mapper : mapping.fieldMappers()) {
            if (mapper instanceof RangeBoxFieldMapper box) {
                boxes.add(box.fieldType());
            }
        }
        boxes.sort(Comparator.comparing(RangeBoxFieldType::name));
        return boxes;
    }

    /** The box as the user wrote it. */
    public BoxDefinition definition() {
        return definition;
    }

    boolean isEnabled() {
        return enabled;
    }

    /** Must be called before each phase of a search runs its queries. */
    public void beforePhase(SearchContext search) {
        existence.settle(search);
    }

    /** Where the dimensions lie in {@code mapping}. It is worked out once for each version of the mapping. */
    public BoxLayout layout(MappingLookup mapping) {
        Resolved known = resolved;
        if (known == null || !known.mapping.equals(mapping.cacheKey())) {
            BoxLayout layout = definition.resolve(mapping);
            known = new Resolved(mapping.cacheKey(), enabled ? layout : layout.madeInert("has [enabled] set to false"));
            resolved = known;
        }
        return known.layout;
    }

    @Override
    public String typeName() {
        return RangeBoxFieldMapper.CONTENT_TYPE;
    }

    /** Keeps the box out of the fields that dashboards offer to filter on. */
    @Override
    public boolean isSearchable() {
        return false;
    }

    @Override
    public boolean isAggregatable() {
        return false;
    }

    /** Keeps the box out of the field capabilities that leave out empty fields. */
    @Override
    public boolean fieldHasValue(FieldInfos fields) {
        return false;
    }

    @Override
    public ValueFetcher valueFetcher(SearchExecutionContext context, @Nullable String format) {
        return ValueFetcher.EMPTY;
    }

    @Override
    public Query termQuery(Object value, @Nullable SearchExecutionContext context) {
        throw BoxLayout.refusal(
                name(), "takes only the [range_box] query; query its dimensions " + definition.dimensions());
    }

    @Override
    public Query existsQuery(SearchExecutionContext context) {
        return existence.query(context);
    }

    @Override
    public IndexFieldData.Builder fielddataBuilder(FieldDataContext context) {
        return (cache, breakers) -> new NoFieldData(name());
    }

    /** A format that came with a pattern is meant for the pattern's other fields. */
    @Override
    public DocValueFormat docValueFormat(@Nullable String format, @Nullable ZoneId timeZone) {
        return DocValueFormat.RAW;
    }

    /** A pattern in {@code index.routing_path} may cover the box, which gives it nothing to route by. */
    @Override
    public void validateMatchedRoutingPath(String routingPath) {
        if (!Regex.isSimpleMatchPattern(routingPath)) {
            super.validateMatchedRoutingPath(routingPath);
        }
    }
}
