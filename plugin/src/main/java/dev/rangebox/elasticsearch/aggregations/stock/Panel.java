package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.elasticsearch.host.Declined;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** One aggregation of a request, at any depth, as a part of its parent's summary. Threads may share it. */
interface Panel {
    /**
     * The shard's result within one bucket of its parent.
     *
     * @throws Declined if it might differ from Elasticsearch's
     */
    InternalAggregation build(Bucket parent, Guard guard) throws IOException;

    /** The number that orders the parent's buckets, for the rest of an order's path. */
    default ToDoubleFunction<Bucket> sortValue(
            AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        throw new Declined("buckets cannot be ordered by [" + own.name() + "]");
    }

    /** Whether that number is known before the parent's buckets are split any further. */
    default boolean isMeasured() {
        return false;
    }
}
