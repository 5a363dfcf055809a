package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** An aggregation on a field that the index does not map. Its result is the same whatever the hits are. */
record UnmappedPanel(InternalAggregation empty) implements Panel {
    @Override
    public InternalAggregation build(Group parent, Meter meter) {
        return empty;
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        return group -> 0;
    }

    @Override
    public boolean isMeasured() {
        return true;
    }

    @Override
    public double hitNanos(double usual) {
        return 0;
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return true;
    }
}
