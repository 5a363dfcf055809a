package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelFields;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.BoxView;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.support.AggregationContext;

/** One top-level aggregation and all within it, in terms of one box. Threads may share it. */
public final class RootPanel {
    private final Panel panel;
    private final Breakdown breakdown;
    private final Panels top;

    private RootPanel(Panel panel, Panels top) {
        this.panel = panel;
        this.top = top;
        breakdown = top.breakdown();
    }

    /** Whether an aggregation and all within it are of types that a box may answer. */
    public static boolean isOfKnownTypes(AggregationBuilder request) {
        return PanelKind.of(request) != null
                && request.getSubAggregations().stream().allMatch(RootPanel::isOfKnownTypes);
    }

    /**
     * Plans an aggregation, at the expense of the box's budget.
     *
     * @param stock Elasticsearch's aggregator for it, which must stay open until the results are built
     * @throws Declined if the box cannot answer it exactly
     * @throws Budget.Exhausted if planning it costs too much
     */
    public static RootPanel of(AggregationBuilder request, Aggregator stock, AggregationContext context, BoxView box)
            throws IOException {
        Panels top = Panels.ofSearch(new PanelFields(context, box));
        Panel panel = top.add(request, stock);
        if (context.hasDocCountField()) {
            throw new Declined("some documents have a [_doc_count]");
        }
        return new RootPanel(panel, top);
    }

    /** What to work out for the hits. */
    public Breakdown breakdown() {
        return breakdown;
    }

    /** What one hit costs in Elasticsearch's ordinary way, in all of the aggregations. */
    public double hitNanos() {
        return top.hitNanos();
    }

    /** Whether Elasticsearch would answer from its own indices under a query, and collect no hit. */
    public boolean isCountedByIndex(Criterion query) {
        return panel.isCountedByIndex(query);
    }

    /**
     * Whether the result depends on how the shard's segments are dealt into slices, so that each slice needs a root of
     * its own. Elasticsearch keeps only the best buckets or hits of each.
     */
    public boolean dependsOnSlices() {
        return top.dependsOnSlices();
    }

    /**
     * The result for the hits of a root. A new group gives the result for no hits.
     *
     * @throws Declined if it might differ from Elasticsearch's
     */
    public InternalAggregation build(Group root, Meter meter) throws IOException {
        top.check(root);
        return panel.build(root, meter);
    }
}
