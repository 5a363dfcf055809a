package dev.rangebox.elasticsearch.query;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.common.ParsingException;
import org.elasticsearch.common.geo.GeoBoundingBox;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.index.query.GeoBoundingBoxQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.RangeQueryBuilder;
import org.elasticsearch.index.query.TermsQueryBuilder;
import org.elasticsearch.xcontent.DeprecationHandler;
import org.elasticsearch.xcontent.NamedXContentRegistry;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentType;
import org.elasticsearch.xcontent.support.MapXContentParser;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the {@code ranges} object. Each entry becomes the {@code range}, {@code terms} or {@code geo_bounding_box} query it
 * stands for. The parsing node may not have the mapping, so the entry's keys tell which.
 */
final class RangeEntries {

    private static final String TERMS = "terms";
    private static final Set<String> GEO_KEYS =
            Set.of("top_left", "bottom_right", "top_right", "bottom_left", "top", "bottom", "left", "right", "wkt");

    private RangeEntries() {}

    /** The dimension that an entry constrains. */
    static String nameOf(QueryBuilder entry) {
        if (entry instanceof RangeQueryBuilder range) {
            return range.fieldName();
        } else if (entry instanceof GeoBoundingBoxQueryBuilder place) {
            return place.fieldName();
        } else if (entry instanceof TermsQueryBuilder terms && terms.termsLookup() == null) {
            return terms.fieldName();
        }
        throw new IllegalArgumentException(
                "[range_box] takes [range], [terms] and [geo_bounding_box] entries, not [" + entry.getName() + "]");
    }

    static List<QueryBuilder> parse(XContentParser parser) throws IOException {
        List<QueryBuilder> entries = new ArrayList<>();
        while (parser.nextToken() == XContentParser.Token.FIELD_NAME) {
            String name = parser.currentName();
            if (entries.size() == BoxLayout.MAX_AXES) {
                throw refusal(parser, name, "is one too many: a box has at most " + BoxLayout.MAX_AXES + " dimensions");
            }
            if (parser.nextToken() != XContentParser.Token.START_OBJECT) {
                throw refusal(parser, name, "must be an object");
            }
            Map<String, Object> entry = parser.mapOrdered();
            try {
                entries.add(Collections.disjoint(GEO_KEYS, entry.keySet()) ? values(name, entry) : place(name, entry));
            } catch (IllegalArgumentException | ElasticsearchParseException e) {
                throw refusal(parser, name, "is invalid: " + e.getMessage());
            }
        }
        return entries;
    }

    private static ParsingException refusal(XContentParser parser, String name, String cause) {
        return new ParsingException(
                parser.getTokenLocation(), "[range_box] the entry [{}] in [ranges] {}", name, cause);
    }

    private static QueryBuilder values(String name, Map<String, Object> entry) {
        if (!entry.containsKey(TERMS)) {
            return range(name, entry);
        }
        if (!(entry.get(TERMS) instanceof List<?> values)
                || values.stream().anyMatch(value -> value == null || value instanceof Map || value instanceof List)) {
            throw new IllegalArgumentException("[terms] must be an array of values");
        }
        TermsQueryBuilder terms = new TermsQueryBuilder(name, values);
        entry.forEach((key, value) -> {
            switch (key) {
                case TERMS -> {}
                case "boost" -> terms.boost(Float.parseFloat(text(key, value)));
                case "_name" -> terms.queryName(text(key, value));
                default -> throw new IllegalArgumentException("[terms] cannot be combined with [" + key + "]");
            }
        });
        return terms;
    }

    private static RangeQueryBuilder range(String name, Map<String, Object> entry) {
        RangeQueryBuilder range = new RangeQueryBuilder(name);
        entry.forEach((key, value) -> {
            switch (key) {
                case "gt", "gte" -> range.from(bound(key, value), key.equals("gte"));
                case "lt", "lte" -> range.to(bound(key, value), key.equals("lte"));
                case "format" -> range.format(text(key, value));
                case "time_zone" -> range.timeZone(text(key, value));
                case "relation" -> range.relation(text(key, value));
                case "boost" -> range.boost(Float.parseFloat(text(key, value)));
                case "_name" -> range.queryName(text(key, value));
                default -> throw new IllegalArgumentException("unknown key [" + key + "]");
            }
        });
        return range;
    }

    private static @Nullable Object bound(String key, @Nullable Object value) {
        if (value instanceof Map || value instanceof List) {
            throw new IllegalArgumentException("[" + key + "] must be a single value");
        }
        return value;
    }

    private static String text(String key, @Nullable Object value) {
        Object single = bound(key, value);
        if (single == null) {
            throw new IllegalArgumentException("[" + key + "] must not be null");
        }
        return single.toString();
    }

    private static GeoBoundingBoxQueryBuilder place(String name, Map<String, Object> entry) throws IOException {
        GeoBoundingBoxQueryBuilder place = new GeoBoundingBoxQueryBuilder(name);
        try (XContentParser corners = new MapXContentParser(
                NamedXContentRegistry.EMPTY, DeprecationHandler.IGNORE_DEPRECATIONS, entry, XContentType.JSON)) {
            corners.nextToken();
            GeoBoundingBox box = GeoBoundingBox.parseBoundingBox(corners);
            return place.setCorners(box.topLeft(), box.bottomRight());
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    static void write(List<QueryBuilder> entries, XContentBuilder json) throws IOException {
        for (QueryBuilder entry : entries) {
            json.startObject(nameOf(entry));
            if (entry instanceof GeoBoundingBoxQueryBuilder place) {
                new GeoBoundingBox(place.topLeft(), place.bottomRight()).toXContentFragmentWithArray(json);
            } else if (entry instanceof RangeQueryBuilder range) {
                writeBound(json, range.includeLower(), "gt", range.from());
                writeBound(json, range.includeUpper(), "lt", range.to());
                writeIfSet(json, "format", range.format());
                writeIfSet(json, "time_zone", range.timeZone());
                writeIfSet(
                        json,
                        "relation",
                        range.relation() == null ? null : range.relation().getRelationName());
            } else if (entry instanceof TermsQueryBuilder terms) {
                json.field(TERMS, terms.values());
            }
            if (!(entry instanceof GeoBoundingBoxQueryBuilder)) {
                writeIfSet(json, "_name", entry.queryName());
                if (entry.boost() != AbstractQueryBuilder.DEFAULT_BOOST) {
                    json.field("boost", entry.boost());
                }
            }
            json.endObject();
        }
    }

    private static void writeBound(XContentBuilder json, boolean inclusive, String key, @Nullable Object value)
            throws IOException {
        if (value != null || !inclusive) {
            json.field(inclusive ? key + "e" : key, value instanceof BytesRef text ? text.utf8ToString() : value);
        }
    }

    private static void writeIfSet(XContentBuilder json, String key, @Nullable String value) throws IOException {
        if (value != null) {
            json.field(key, value);
        }
    }
}
