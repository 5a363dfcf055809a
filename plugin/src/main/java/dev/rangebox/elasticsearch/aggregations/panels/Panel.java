package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** One aggregation of a request, at any depth, as a part of its parent's breakdown. Threads may share it. */
interface Panel {
    /**
     * The shard's result within one bucket of its parent.
     *
     * @throws Declined if it might differ from Elasticsearch's
     */
    InternalAggregation build(Group parent, Meter meter) throws IOException;

    /** The number that orders the parent's buckets, for the rest of an order's path. */
    default ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        throw new Declined("buckets cannot be ordered by [" + own.name() + "]");
    }

    /** Whether that number is known before the parent's groups are cut any further. */
    default boolean isMeasured() {
        return false;
    }

    /** What Elasticsearch takes for a hit in this aggregation alone, given the usual time of its kind. */
    default double hitNanos(double usual) {
        return usual;
    }

    /** See {@link RootPanel#isCountedByIndex}. It is asked only at the top level. */
    default boolean isCountedByIndex(Criterion query) {
        return false;
    }

    /** See {@link RootPanel#dependsOnSlices}. It speaks for this aggregation alone. */
    default boolean dependsOnSlices() {
        return false;
    }
}
