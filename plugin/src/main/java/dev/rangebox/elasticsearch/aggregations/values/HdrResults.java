package dev.rangebox.elasticsearch.aggregations.values;

import java.nio.ByteBuffer;
import java.util.zip.Deflater;
import org.HdrHistogram.DoubleHistogram;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.InternalHDRPercentileRanks;
import org.elasticsearch.search.aggregations.metrics.InternalHDRPercentiles;
import org.jspecify.annotations.Nullable;

/**
 * Elasticsearch's own results of an HDR histogram, less two steps that take longer than a box does to count the numbers:
 * compressing each histogram, which a node does even to learn its size, and copying one that is reduced alone.
 */
final class HdrResults {
    private HdrResults() {}

    /** An empty histogram that is written in the usual format, at the level of no compression. */
    static DoubleHistogram histogram(long ratio, int digits) {
        return new Uncompressed(ratio, digits);
    }

    private static final class Uncompressed extends DoubleHistogram {
        private static final long serialVersionUID = 1;

        Uncompressed(long ratio, int digits) {
            super(ratio, digits);
        }

        @Override
        public int encodeIntoCompressedByteBuffer(ByteBuffer target) {
            return encodeIntoCompressedByteBuffer(target, Deflater.NO_COMPRESSION);
        }
    }

    /** A result with the form of an empty one. */
    static InternalAggregation like(InternalAggregation empty, DoubleHistogram state) {
        if (empty instanceof InternalHDRPercentiles like) {
            return new InternalHDRPercentiles(
                    like.getName(), like.getKeys(), state, like.keyed(), like.formatter(), like.getMetadata()) {
                @Override
                protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
                    return new UnlessAlone(super.getLeaderReducer(context, size));
                }
            };
        }
        InternalHDRPercentileRanks like = (InternalHDRPercentileRanks) empty;
        return new InternalHDRPercentileRanks(
                like.getName(), like.getKeys(), state, like.keyed(), like.formatter(), like.getMetadata()) {
            @Override
            protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
                return new UnlessAlone(super.getLeaderReducer(context, size));
            }
        };
    }

    /** Hands a single result back as it is, and any more to Elasticsearch's reducer. */
    private static final class UnlessAlone implements AggregatorReducer {
        private final AggregatorReducer stock;
        private @Nullable InternalAggregation only;
        private boolean started;

        UnlessAlone(AggregatorReducer stock) {
            this.stock = stock;
        }

        @Override
        public void accept(InternalAggregation result) {
            if (only != null) {
                stock.accept(only);
            }
            if (started) {
                stock.accept(result);
            }
            only = started ? null : result;
            started = true;
        }

        @Override
        public InternalAggregation get() {
            return only != null ? only : stock.get();
        }

        @Override
        public void close() {
            stock.close();
        }
    }
}
