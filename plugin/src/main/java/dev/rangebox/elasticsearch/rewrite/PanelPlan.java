package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.aggregations.panels.RootPanel;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.SearchGuard;
import dev.rangebox.elasticsearch.table.TableSearch;
import dev.rangebox.plan.Crew;
import dev.rangebox.plan.Feed;
import dev.rangebox.plan.SummaryPlan;
import dev.rangebox.plan.SummaryRun;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.jspecify.annotations.Nullable;

/**
 * One top-level aggregation, ready to be answered from one box. Elasticsearch aggregates each slice of a shard's
 * segments apart, and where it cuts the buckets of each, this does the same.
 *
 * @param reading null if the box is only supposed
 */
public record PanelPlan(
        TableSearch box, RootPanel panel, @Nullable Reading reading) {
    /**
     * How the segments are read.
     *
     * @param feeds those of each segment, by its number
     * @param loss about how much longer that takes than the ordinary way, or zero
     */
    public record Reading(SummaryPlan summary, List<List<Feed>> feeds, double loss) {}

    /**
     * Estimates both ways, and builds nothing.
     *
     * @param aggregations how many it is, with all within it
     * @param allowance the nanoseconds that it may lose
     * @throws Declined if the box is not quicker
     */
    static PanelPlan of(String name, int aggregations, RootPanel panel, TableSearch box, double allowance)
            throws IOException {
        if (!box.isHeld()) {
            return new PanelPlan(box, panel, null);
        }
        Breakdown breakdown = panel.breakdown();
        long columns = breakdown.columns();
        boolean listing = listsDocuments(breakdown);
        List<LeafReaderContext> leaves = box.largestFirst();
        checkCovered(box, leaves, columns, listing);
        boolean counted = panel.isCountedByIndex(box.filter());
        // An aggregation that skips most hits does not pay for finding them.
        double scattered = Math.min(OfPlans.SCATTERED_HIT, 2 * panel.hitNanos());
        double ordinary = box.sizingNanos(columns | box.filter().columns());
        box.budget().earn(ordinary);
        List<List<Feed>> feeds = new ArrayList<>(Collections.nCopies(leaves.size(), List.of()));
        int left = leaves.size();
        for (LeafReaderContext leaf : leaves) {
            TableSegment tables = box.covering(leaf, columns, listing);
            List<Feed> own = tables == null ? box.plainFeeds(leaf, columns) : box.feeds(leaf, tables);
            feeds.set(leaf.ord, own);
            double nanos = 0;
            for (Feed feed : own) {
                nanos += counted
                        ? feed.hits() * OfPlans.COUNTED_HIT
                        : feed.hits() * (panel.hitNanos() + scattered * (1 - feed.density()))
                                + feed.candidates() * OfPlans.COLLECTED_CANDIDATE;
            }
            box.budget().earn(nanos);
            nanos += own.isEmpty() ? 0 : OfPlans.SEGMENT * aggregations;
            ordinary += nanos;
            // If a segment has too few hits to pay for opening its table, the smaller ones are taken to be no better.
            left--;
            if (!own.isEmpty() && left * (OfTables.TABLE - nanos) > ordinary + allowance) {
                throw slower(name);
            }
        }
        SummaryPlan summary =
                SummaryPlan.quickest(breakdown, slices(panel, box, feeds), ordinary + allowance, box.budget());
        if (summary == null) {
            throw slower(name);
        } else if (summary.bytes() > (double) SearchGuard.MAX_BYTES / 2) {
            throw new Declined("[" + name + "] would take too much heap");
        }
        return new PanelPlan(box, panel, new Reading(summary, feeds, Math.max(0, summary.nanos() - ordinary)));
    }

    private static Declined slower(String name) {
        return new Declined("[" + name + "] is quicker the ordinary way, for these documents");
    }

    private static void checkCovered(TableSearch box, List<LeafReaderContext> leaves, long columns, boolean listing)
            throws IOException {
        for (LeafReaderContext leaf : leaves) {
            if (box.covering(leaf, columns, listing) != null) {
                return;
            }
        }
        throw notYet(box);
    }

    static Declined notYet(TableSearch box) {
        return new Declined(
                "no segment has all of its documents in [" + box.box().name() + "] yet");
    }

    private static boolean listsDocuments(Breakdown breakdown) {
        return breakdown.gatherings().stream().anyMatch(Gathering.Best.class::isInstance)
                || breakdown.cuts().stream().anyMatch(cut -> listsDocuments(cut.each()));
    }

    private static List<List<Feed>> slices(RootPanel panel, TableSearch box, List<List<Feed>> feeds) {
        if (!panel.dependsOnSlices()) {
            return List.of(feeds.stream().flatMap(List::stream).toList());
        }
        return Arrays.stream(box.search().searcher().getSlices())
                .map(slice -> Arrays.stream(slice.partitions)
                        .flatMap(leaf -> feeds.get(leaf.ctx.ord).stream())
                        .toList())
                .toList();
    }

    /**
     * The result of each slice, or one for all. Also tells the box how many hits each segment has.
     *
     * @throws Declined if they might differ from Elasticsearch's
     */
    List<InternalAggregation> run(Crew crew) throws IOException {
        Reading planned = Objects.requireNonNull(reading);
        try (SearchGuard guard = new SearchGuard(box.search())) {
            SummaryRun run = SummaryRun.of(planned.summary, crew, guard);
            for (LeafReaderContext leaf : box.search().searcher().getLeafContexts()) {
                box.setHits(leaf, run.hits(planned.feeds.get(leaf.ord)));
            }
            List<InternalAggregation> results = new ArrayList<>();
            for (Group root : run.roots()) {
                results.add(panel.build(root, guard));
            }
            return results;
        }
    }
}
