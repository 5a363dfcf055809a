package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.NumberKind;
import org.elasticsearch.search.aggregations.InternalAggregation;

/** A method of {@code percentiles} and {@code percentile_ranks}. Threads may share it. */
public sealed interface PercentileSketch permits HdrSketch, DigestSketch {
    /**
     * The intervals that the numbers of a column must be counted in.
     *
     * @param least no number of the shard is less
     * @param greatest no number of the shard is greater
     */
    Gathering.Distribution intervals(int column, NumberKind kind, double least, double greatest);

    /**
     * The result for some numbers: at least one.
     *
     * @param empty Elasticsearch's result for none
     * @throws Declined if the intervals tell too little of them
     */
    InternalAggregation result(InternalAggregation empty, ValueCounts numbers, Meter meter);
}
