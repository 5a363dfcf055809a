package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.Map;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.elasticsearch.search.aggregations.bucket.histogram.DoubleBounds;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.LongBounds;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.elasticsearch.xcontent.ToXContent;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentFactory;
import org.elasticsearch.xcontent.XContentType;

/** Reads the parameters that an aggregation has no getter of from the body that it prints. */
public final class AggregationParameters {
    static final Probe PROBE = new Probe("read the parameters of an aggregation", AggregationParameters::arePrinted);

    private AggregationParameters() {}

    /**
     * The parameters as a request would spell them.
     *
     * @throws Declined if some might be left out
     */
    public static Map<String, Object> of(ValuesSourceAggregationBuilder<?> request) throws IOException {
        PROBE.require();
        try (XContentBuilder body = XContentFactory.smileBuilder()) {
            request.internalXContent(body, ToXContent.EMPTY_PARAMS);
            return XContentHelper.convertToMap(BytesReference.bytes(body), false, XContentType.SMILE)
                    .v2();
        }
    }

    private static boolean arePrinted() throws IOException {
        return prints(new CardinalityAggregationBuilder("a").precisionThreshold(7), "precision_threshold", "7")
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
