package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.BoxAggregator;
import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.support.AggregationContext;

/**
 * One top-level aggregation, ready to be answered from one box. Elasticsearch aggregates each slice of a shard's
 * segments apart, and may cut the buckets of each, so this does the same.
 */
public final class PanelPlan {
    // Rough times of the ordinary way, in nanoseconds: a candidate of the query, and a hit in one aggregation.
    private static final double CANDIDATE = 1;
    private static final double HIT = 14;

    /** A hit where Elasticsearch counts from its own indices, and collects nothing. */
    private static final double COUNTED_HIT = 0.3;

    /** What the ordinary way takes however few the hits are, and what is worth handing to other threads. */
    private static final double FEW = 400_000;

    private record Slice(
            BoxAggregator aggregator, List<LeafReaderContext> leaves, List<BoxAggregator.Source> sources) {}

    private final TableSearch box;
    private final Panel panel;
    private final List<Slice> slices = new ArrayList<>();
    private double nanos;

    /**
     * Plans an aggregation.
     *
     * @param stock Elasticsearch's aggregator for it, which collects nothing
     * @throws Declined if the box cannot answer it exactly, or not faster
     */
    public PanelPlan(AggregationBuilder request, Aggregator stock, AggregationContext context, TableSearch box)
            throws IOException {
        this.box = box;
        Panels root = new Panels(new PanelFields(context, box));
        panel = root.add(request, stock);
        Summary summary = root.summary();
        if (context.hasDocCountField()) {
            throw new Declined("some documents have a [_doc_count]");
        }
        if (!box.isHeld()) {
            return;
        }
        double ordinary = FEW;
        double forHit =
                hitCost(request, summary, context.searcher().getIndexReader().hasDeletions());
        boolean answersSome = false;
        for (IndexSearcher.LeafSlice part : context.searcher().getSlices()) {
            Slice slice = new Slice(
                    new BoxAggregator(box.filter(), summary, box.guard()), new ArrayList<>(), new ArrayList<>());
            for (IndexSearcher.LeafReaderContextPartition leaf : part.partitions) {
                BoxAggregator.Source source = box.source(slice.aggregator, leaf.ctx, summary.columns());
                answersSome |= box.covers(leaf.ctx, summary.columns());
                nanos += source.nanos();
                ordinary += source.hits() * forHit + (forHit == COUNTED_HIT ? 0 : source.candidates() * CANDIDATE);
                slice.leaves.add(leaf.ctx);
                slice.sources.add(source);
            }
            slices.add(slice);
        }
        if (!answersSome) {
            throw new Declined(
                    "no segment has all of its documents in [" + box.layout().name() + "] yet");
        }
        if (!(nanos <= ordinary)) {
            throw new Declined("[" + request.getName() + "] is quicker the ordinary way, for these documents");
        }
    }

    private double hitCost(AggregationBuilder request, Summary summary, boolean deletions) {
        if (panel instanceof CardinalityPanel distinct && distinct.hasTerms()) {
            // It skips the documents whose terms it has seen, and gains less by that among deleted ones.
            return deletions ? CANDIDATE : 0;
        }
        Filter filter = box.filter();
        boolean counted = request.getSubAggregations().isEmpty()
                && (summary.splits().isEmpty()
                        ? filter.axes() == 0 && Set.of("min", "max").contains(request.getType())
                        : (filter.axes() & ~summary.columns()) == 0
                                && Set.of("date_histogram", "range", "date_range", "filter", "filters")
                                        .contains(request.getType()));
        return counted ? COUNTED_HIT : HIT * size(request);
    }

    private static int size(AggregationBuilder request) {
        return 1
                + request.getSubAggregations().stream()
                        .mapToInt(PanelPlan::size)
                        .sum();
    }

    /** The box that answers. */
    public TableSearch box() {
        return box;
    }

    /**
     * The result of each slice. Also tells the box how many hits each segment has.
     *
     * @throws Declined if they might differ from Elasticsearch's
     */
    List<InternalAggregation> run(IndexSearcher searcher) throws IOException {
        List<Callable<InternalAggregation>> tasks = new ArrayList<>();
        List<InternalAggregation> results = new ArrayList<>();
        for (Slice slice : slices) {
            if (nanos > 2 * FEW) {
                tasks.add(() -> run(slice));
            } else {
                results.add(run(slice));
            }
        }
        return tasks.isEmpty() ? results : searcher.getTaskExecutor().invokeAll(tasks);
    }

    private InternalAggregation run(Slice slice) throws IOException {
        Bucket all = slice.aggregator.run(slice.sources);
        for (int i = 0; i < slice.leaves.size(); i++) {
            box.setHits(slice.leaves.get(i), slice.sources.get(i).counted());
        }
        return panel.build(all, box.guard());
    }
}
