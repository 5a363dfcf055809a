package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.format.Profile;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.index.mapper.IndexType;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.mapper.ValueFetcher;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/** A box as searches see it. It has no values of its own to fetch, sort or aggregate. */
public final class RangeBoxFieldType extends MappedFieldType {

    private record Resolved(MappingLookup.CacheKey mapping, BoxLayout layout) {}

    private final List<String> dimensions;
    private final Profile profile;
    private volatile @Nullable Resolved resolved;

    RangeBoxFieldType(String name, List<String> dimensions, Profile profile, Map<String, String> meta) {
        super(name, IndexType.docValuesOnly(), false, meta);
        this.dimensions = List.copyOf(dimensions);
        this.profile = profile;
    }

    /** The full paths of the dimensions, in order. */
    public List<String> dimensionNames() {
        return dimensions;
    }

    /** The profile that new and merged segments follow. */
    public Profile profile() {
        return profile;
    }

    /** Where the dimensions lie in {@code mapping}. It is worked out once for each version of the mapping. */
    public BoxLayout layout(MappingLookup mapping) {
        Resolved known = resolved;
        if (known == null || !known.mapping.equals(mapping.cacheKey())) {
            known = new Resolved(mapping.cacheKey(), BoxLayout.resolve(name(), dimensions, profile, mapping));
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

    @Override
    public ValueFetcher valueFetcher(SearchExecutionContext context, @Nullable String format) {
        return ValueFetcher.EMPTY;
    }

    @Override
    public Query termQuery(Object value, @Nullable SearchExecutionContext context) {
        throw BoxLayout.refusal(name(), "takes only the [range_box] query; query its dimensions " + dimensions);
    }

    /** Asks the dimensions, since the box itself misses older documents and would betray hidden fields. */
    @Override
    public Query existsQuery(SearchExecutionContext context) {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (String dimension : dimensions) {
            if (context.isFieldMapped(dimension)) {
                any.add(context.getFieldType(dimension).existsQuery(context), BooleanClause.Occur.SHOULD);
            }
        }
        return new ConstantScoreQuery(any.build());
    }
}
