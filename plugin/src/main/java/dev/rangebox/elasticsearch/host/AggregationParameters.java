package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.common.xcontent.support.XContentMapValues;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.TermsValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.elasticsearch.search.aggregations.bucket.histogram.DoubleBounds;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.LongBounds;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.GeoBoundsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.TopHitsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.WeightedAvgAggregationBuilder;
import org.elasticsearch.search.aggregations.support.MultiValuesSourceFieldConfig;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.elasticsearch.search.sort.SortOrder;
import org.elasticsearch.xcontent.ToXContent;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentFactory;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.XContentType;

/** Reads the parameters that an aggregation has no getter of from the body that it prints. */
public final class AggregationParameters {
    static final Probe PROBE = new Probe("read the parameters of an aggregation", AggregationParameters::arePrinted);

    private static final Set<Object> OTHER_SORTS = Set.of("_score", "_script", "_geo_distance");

    private AggregationParameters() {}

    /**
     * The parameters as a request would spell them.
     *
     * @throws Declined if some might be left out
     */
    public static Map<String, Object> of(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return map(print(request::internalXContent));
    }

    /** The same for an aggregation that prints itself only whole, with all that is within it. */
    public static Map<String, Object> of(AggregationBuilder request) throws IOException {
        return inner(inner(map(printInObject(request)), request.getName()), request.getType());
    }

    /** The same for a source of a {@code composite} aggregation. */
    public static Map<String, Object> of(CompositeValuesSourceBuilder<?> source) throws IOException {
        Map<String, Object> byType = map(printInObject(source));
        return inner(byType, byType.keySet().iterator().next());
    }

    /** The keys of a {@code top_hits}'s sort, or none unless each is a field of the hit itself. */
    public static List<FieldSortBuilder> fieldSorts(Map<String, Object> parameters) throws IOException {
        List<FieldSortBuilder> sorts = new ArrayList<>();
        for (Object each : parameters.get("sort") instanceof List<?> keys ? keys : List.of()) {
            Map.Entry<?, ?> key = ((Map<?, ?>) each).entrySet().iterator().next();
            if (OTHER_SORTS.contains(key.getKey()) || ((Map<?, ?>) key.getValue()).containsKey("nested")) {
                return List.of();
            }
            BytesReference options = print((body, params) -> body.value(key.getValue()));
            try (XContentParser parser = XContentHelper.createParserNotCompressed(
                    XContentParserConfiguration.EMPTY, options, XContentType.SMILE)) {
                parser.nextToken();
                sorts.add(FieldSortBuilder.fromXContent(parser, (String) key.getKey()));
            }
        }
        return sorts;
    }

    private static BytesReference printInObject(ToXContent fragment) throws IOException {
        return print((body, params) ->
                fragment.toXContent(body.startObject(), params).endObject());
    }

    private static BytesReference print(ToXContent object) throws IOException {
        PROBE.require();
        try (XContentBuilder body = XContentFactory.smileBuilder()) {
            object.toXContent(body, ToXContent.EMPTY_PARAMS);
            return BytesReference.bytes(body);
        }
    }

    private static Map<String, Object> map(BytesReference printed) {
        return XContentHelper.convertToMap(printed, false, XContentType.SMILE).v2();
    }

    private static Map<String, Object> inner(Map<String, Object> outer, String key) {
        return XContentMapValues.nodeMapValue(outer.get(key), key);
    }

    private static boolean arePrinted() throws IOException {
        FieldSortBuilder sort = new FieldSortBuilder("f").order(SortOrder.DESC).missing("_first");
        TopHitsAggregationBuilder hits =
                new TopHitsAggregationBuilder("a").sort(sort).explain(true);
        TermsValuesSourceBuilder source = new TermsValuesSourceBuilder("s").field("f");
        Map<String, Object> after = Map.of("s", "last");
        MultiValuesSourceFieldConfig weight = new MultiValuesSourceFieldConfig.Builder()
                .setFieldName("f")
                .setMissing(2)
                .build();
        return fieldSorts(of(hits)).equals(List.of(sort))
                && Boolean.TRUE.equals(of(hits).get("explain"))
                && "f".equals(of(source).get("field"))
                && after.equals(of(new CompositeAggregationBuilder("a", List.of(source)).aggregateAfter(after))
                        .get("after"))
                && Map.of("field", "f", "missing", 2)
                        .equals(of(new WeightedAvgAggregationBuilder("a").weight(weight))
                                .get("weight"))
                && prints(new GeoBoundsAggregationBuilder("a").wrapLongitude(false), "wrap_longitude", false)
                && prints(new CardinalityAggregationBuilder("a").precisionThreshold(7), "precision_threshold", "7")
                && prints(new CardinalityAggregationBuilder("a").missing("none"), "missing", "none")
                && prints(new GeoTileGridAggregationBuilder("a").size(3), "size", "3")
                && prints(new GeoTileGridAggregationBuilder("a").shardSize(5), "shard_size", "5")
                && prints(
                        new HistogramAggregationBuilder("a").hardBounds(new DoubleBounds(1.5, null)),
                        "hard_bounds",
                        "{min=1.5}")
                && prints(
                        new DateHistogramAggregationBuilder("a")
                                .fixedInterval(DateHistogramInterval.DAY)
                                .hardBounds(new LongBounds("now", "now")),
                        "hard_bounds",
                        Map.of("min", "now", "max", "now"));
    }

    private static boolean prints(ValuesSourceAggregationBuilder<?> request, String parameter, Object expected)
            throws IOException {
        Object printed = of(request).get(parameter);
        return expected.equals(printed) || expected.equals(String.valueOf(printed));
    }
}
