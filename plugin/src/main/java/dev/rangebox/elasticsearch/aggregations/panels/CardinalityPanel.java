package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.host.WireSketch;
import dev.rangebox.summary.DistinctHashes;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.HyperLogLogPlusPlus;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** A {@code cardinality} aggregation. Its sketch depends only on the set of values, so it is Elasticsearch's own. */
final class CardinalityPanel implements Panel {
    /** With no more terms than this, a top-level aggregator skips the documents whose terms it has seen. */
    private static final int SKIPPING_TERMS = 1024;

    /** It gains less by that among deleted documents. */
    private static final double SKIPPED_AMONG_DELETED = 1;

    private final InternalAggregation empty;
    private final int gathering;
    private final boolean skips;
    private final boolean deletions;

    CardinalityPanel(CardinalityAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireSketch.PROBE.require();
        PanelField field = outer.fields.measured(request);
        empty = stock.buildEmptyAggregation();
        int precision = field.parameters().get("precision_threshold") instanceof Number threshold
                ? HyperLogLogPlusPlus.precisionFromThreshold(threshold.longValue())
                : HyperLogLogPlusPlus.DEFAULT_PRECISION;
        Object missing = field.missingValue();
        LongUnaryOperator hash =
                field.isFloating() ? value -> BitMixer.mix64(NumericUtils.sortableDoubleBits(value)) : BitMixer::mix64;
        Long missingHash = null;
        if (missing != null) {
            missingHash =
                    missing instanceof BytesRef term ? DistinctHashes.hash(term) : hash.applyAsLong((Long) missing);
        }
        gathering = outer.gathering(new Gathering.Distinct(
                field.axis(), precision, key -> hash.applyAsLong(field.toValue(key)), missingHash));
        skips = outer.isTop() && outer.fields.hasFewIndexedTerms(field, SKIPPING_TERMS);
        deletions = outer.fields.reader().hasDeletions();
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        DistinctHashes hashes = parent.distinct(gathering);
        if (hashes.isEmpty()) {
            return empty;
        }
        meter.proceed(WireSketch.bytes(hashes));
        return WireSketch.cardinality(empty, hashes);
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        return TermsOrder.byResult(this, own);
    }

    @Override
    public double hitNanos(double usual) {
        if (!skips) {
            return usual;
        }
        return deletions ? SKIPPED_AMONG_DELETED : 0;
    }
}
