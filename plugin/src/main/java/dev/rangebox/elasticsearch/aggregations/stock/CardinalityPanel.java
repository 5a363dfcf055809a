package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.host.WireResults;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.common.hash.MurmurHash3;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.HyperLogLogPlusPlus;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** A {@code cardinality} aggregation. Its sketch depends only on the set of values, so it is Elasticsearch's own. */
final class CardinalityPanel implements Panel {
    private final InternalAggregation empty;
    private final boolean terms;
    private final boolean floating;
    private final int precision;
    private final int split;

    CardinalityPanel(CardinalityAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireResults.CARDINALITY.require();
        PanelField field = outer.fields.dimension(request);
        empty = stock.buildEmptyAggregation();
        terms = field.hasTerms();
        floating = field.isFloating();
        precision = field.parameters().get("precision_threshold") instanceof Number threshold
                ? HyperLogLogPlusPlus.precisionFromThreshold(threshold.longValue())
                : HyperLogLogPlusPlus.DEFAULT_PRECISION;
        split = outer.split(new Summary.Split(field.distinctValues(), Summary.COUNT));
    }

    boolean hasTerms() {
        return terms;
    }

    private HyperLogLogPlusPlus sketch(Bucket parent) {
        HyperLogLogPlusPlus sketch = new HyperLogLogPlusPlus(precision, BigArrays.NON_RECYCLING_INSTANCE, 1);
        MurmurHash3.Hash128 hash = new MurmurHash3.Hash128();
        for (Object value : parent.buckets(split).keySet()) {
            if (value instanceof BytesRef term) {
                sketch.collect(0, MurmurHash3.hash128(term.bytes, term.offset, term.length, 0, hash).h1);
            } else {
                long key = (Long) value;
                sketch.collect(0, BitMixer.mix64(floating ? NumericUtils.sortableDoubleBits(key) : key));
            }
        }
        return sketch;
    }

    @Override
    public InternalAggregation build(Bucket parent, Guard guard) throws IOException {
        if (parent.buckets(split).isEmpty()) {
            return empty;
        }
        guard.proceed(Math.min(
                HyperLogLogPlusPlus.memoryUsage(precision),
                (long) Long.BYTES * parent.buckets(split).size()));
        try (HyperLogLogPlusPlus sketch = sketch(parent)) {
            return WireResults.cardinality(empty, sketch);
        }
    }

    @Override
    public ToDoubleFunction<Bucket> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        Map<Bucket, Double> known = Collections.synchronizedMap(new IdentityHashMap<>());
        return parent -> known.computeIfAbsent(parent, bucket -> {
            try (HyperLogLogPlusPlus sketch = sketch(bucket)) {
                return (double) sketch.cardinality(0);
            }
        });
    }
}
