package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.aggregations.panels.RootPanel;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.AggregationTakeover;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.sort.PageBound;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.elasticsearch.table.AutoTables;
import dev.rangebox.elasticsearch.table.MappedTables;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.elasticsearch.table.TableSearch;
import dev.rangebox.parts.Part;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes the {@link SearchPlan} of one search, within one {@link Budget}. Each part goes to the first box that answers
 * it exactly and sooner: those that leave nothing of the query to Lucene come first, then mapped boxes before the
 * automatic one, and then those with the fewest axes.
 */
final class Planner {
    /** With more aggregations than this, building Elasticsearch's twice would be no small loss. */
    private static final int MAX_BUILT_TWICE = 32;

    /** A hit is taken to cost the ordinary way at most this, before the aggregations are looked at. */
    private static final double DEAR_HIT = 100;

    private final SearchContext search;
    private final SearchPlan.Boxes boxes;
    private final BoxedQuery ranges;
    private final TableSearch.Asked asked;
    private final Collection<AggregationBuilder> requests;
    private final Map<String, Integer> sizes = new HashMap<>();
    private final Set<Part> parts = new LinkedHashSet<>();
    private final Set<Part> partsRead = new LinkedHashSet<>();
    private @Nullable List<Decision<TableSearch>> tables;

    /** What the search's aggregations together may still lose. */
    private double allowance = 2 * OfPlans.SMALL_LOSS;

    /** Brings the boxes into the query's ranges, and leaves the rest until Elasticsearch has built its aggregators. */
    Planner(SearchContext search, SearchPlan.Boxes boxes, Query query, Query rewritten, Meter meter)
            throws IOException {
        this.search = search;
        this.boxes = boxes;
        ranges = BoxedQuery.of(rewritten, boxes, search);
        requests = search.aggregations() == null
                ? List.of()
                : search.request().source().aggregations().getAggregatorFactories();
        requests.forEach(request -> sizes.put(request.getName(), size(List.of(request))));
        Budget budget = boxes.held() ? Budget.ofSearch(meter) : Budget.unlimited(meter);
        budget.earn(OfPlans.AGGREGATION * size(requests));
        budget.earn(OfPlans.SEGMENT * search.searcher().getLeafContexts().size() * (1 + size(requests)));
        asked = new TableSearch.Asked(search, query, ranges.query(), boxes.held(), budget, meter);
    }

    private static int size(Collection<AggregationBuilder> some) {
        return some.stream()
                .mapToInt(each -> 1 + size(each.getSubAggregations()))
                .sum();
    }

    BoxedQuery ranges() {
        return ranges;
    }

    /** Whether some aggregation may be answered, now or once the automatic box is built. */
    boolean mayAggregate() throws IOException {
        return requests.stream().anyMatch(RootPanel::isOfKnownTypes)
                && aggregationsVeto() == null
                && tables().stream().anyMatch(box -> box.taken().isPresent());
    }

    /** Whether all are likely to be, so that Elasticsearch's aggregators need not be ready to collect. */
    boolean expectsAll() throws IOException {
        return size(requests) <= MAX_BUILT_TWICE
                && requests.stream().allMatch(RootPanel::isOfKnownTypes)
                && tables().stream()
                        .flatMap(box -> box.taken().stream())
                        .anyMatch(box -> !(box.box() instanceof AutoTables auto) || auto.hasRows());
    }

    /** Some searches' aggregations see the hits in a way of their own. */
    private @Nullable String aggregationsVeto() {
        if (!AggregationTakeover.PROBE.holds()) {
            return AggregationTakeover.PROBE.reason();
        } else if (search.aggregations().isInSortOrderExecutionRequired()) {
            return "a [time_series] aggregation reads the documents in order";
        }
        boolean ranked = search.queryPhaseRankShardContext() != null
                || search.request().source().rankBuilder() != null;
        return ranked ? "the search has a [rank]" : null;
    }

    /** The query in terms of each box, in the order in which they are tried. */
    private List<Decision<TableSearch>> tables() throws IOException {
        if (tables != null) {
            return tables;
        }
        List<TableBox> all = new ArrayList<>();
        boxes.mapped().stream()
                .sorted(Comparator.comparingInt(BoxLayout::axes))
                .forEach(layout -> all.add(new MappedTables(layout)));
        if (boxes.auto() != null) {
            all.add(new AutoTables(boxes.auto(), search, !boxes.held()));
        }
        List<Decision<TableSearch>> read = new ArrayList<>();
        for (TableBox box : all) {
            read.add(Attempt.with(box, () -> read(box)));
        }
        read.sort(Comparator.comparing(
                box -> box.taken().map(TableSearch::isMasked).orElse(true)));
        tables = read.isEmpty() ? List.of(Attempt.refused("the index has no box")) : read;
        return tables;
    }

    private TableSearch read(TableBox box) throws IOException {
        if (box instanceof MappedTables mapped && mapped.layout().nestedPath() != null) {
            throw new Declined("[" + box.name() + "] is within the nested field ["
                    + mapped.layout().nestedPath() + "]");
        }
        TableSearch table = new TableSearch(box, asked);
        // A scan under a mask looks at a bit for every row, however few are set.
        double idle = OfTables.MASK * search.searcher().getIndexReader().maxDoc() - OfPlans.SLIGHT_LOSS;
        if (boxes.held() && !requests.isEmpty() && idle > 0 && table.fewestMatches() * DEAR_HIT < idle) {
            throw new Declined("the query has so few hits that it is quicker the ordinary way");
        }
        return table;
    }

    /** Plans the rest, with Elasticsearch's aggregator for each top-level aggregation. */
    SearchPlan plan(Aggregator[] stock) throws IOException {
        Map<String, Decision<PanelPlan>> aggregations = requests.isEmpty() ? Map.of() : aggregations(stock);
        Decision<HitsPlan> hits = search.aggregations() == null ? hitsAlone() : hitsBeside(aggregations);
        if (search.aggregations() == null) {
            notePoints(hits);
        }
        return new SearchPlan(
                ranges,
                Collections.unmodifiableMap(aggregations),
                hits,
                Collections.unmodifiableSet(parts),
                Collections.unmodifiableSet(partsRead));
    }

    /** Whether a tree or a grid would count the hits or find their page by itself, so that no table need be built. */
    private boolean pointsSuffice() {
        PointsPlan points = ranges.points();
        return search.aggregations() == null
                && points.wholeQuery()
                && (search.size() == 0 || points.sortedBy() != null);
    }

    /** Points take several times the disk of columns, so they are not built for a search that is left to tables. */
    private void notePoints(Decision<HitsPlan> hits) {
        TableBox tables = hits.taken().orElse(null) instanceof HitsPlan.InTables in
                ? in.box().box()
                : null;
        boolean inTables = tables != null || hits instanceof Decision.Awaited;
        if (!inTables || (pointsSuffice() && !(tables instanceof MappedTables))) {
            parts.addAll(ranges.points().lacking());
        }
        parts.addAll(ranges.points().read());
        partsRead.addAll(ranges.points().read());
    }

    private Map<String, Decision<PanelPlan>> aggregations(Aggregator[] stock) throws IOException {
        Map<String, Aggregator> forms = new HashMap<>();
        Arrays.stream(stock).forEach(form -> forms.put(form.name(), form));
        Map<String, Decision<PanelPlan>> decided = new LinkedHashMap<>();
        String veto = aggregationsVeto();
        if (veto != null) {
            requests.forEach(request -> decided.put(request.getName(), Attempt.refused(veto)));
            return decided;
        }
        for (Decision<TableSearch> table : tables()) {
            // Every aggregation names its fields before any table is opened, so that the filter is planned once.
            Map<String, Decision<RootPanel>> panels = new LinkedHashMap<>();
            for (AggregationBuilder request : requests) {
                if (!(decided.get(request.getName()) instanceof Decision.Taken)) {
                    Aggregator form = Objects.requireNonNull(forms.get(request.getName()));
                    panels.put(
                            request.getName(),
                            then(table, box -> Attempt.with(box.box(), () -> panel(request, form, box))));
                }
            }
            for (Map.Entry<String, Decision<RootPanel>> panel : panels.entrySet()) {
                Decision<PanelPlan> own = then(
                        panel.getValue(),
                        root -> price(panel.getKey(), root, table.taken().orElseThrow()));
                decided.merge(panel.getKey(), own, Decision::or);
            }
        }
        return decided;
    }

    /** Goes on from a step that was taken, or hands on why it was not. */
    private static <S, T> Decision<T> then(Decision<S> first, IOFunction<S, Decision<T>> next) throws IOException {
        return first instanceof Decision.Refused<S> refused
                ? new Decision.Refused<>(refused.reason())
                : next.apply(first.taken().orElseThrow());
    }

    private RootPanel panel(AggregationBuilder request, Aggregator form, TableSearch box) throws IOException {
        RootPanel panel =
                RootPanel.of(request, form, search.aggregations().factories().context(), box);
        long columns = panel.breakdown().columns() | box.filter().columns();
        if (TableSearch.masksIn(columns) == columns && (columns != 0 || box.box() instanceof AutoTables)) {
            String field = box.lackingFields().stream().findFirst().orElse(null);
            throw field == null || box.box() instanceof AutoTables
                    ? new Declined("neither the query nor [" + request.getName() + "] uses a field that a box takes")
                    : new Declined(box.box().name(), field, false);
        }
        return panel;
    }

    private Decision<PanelPlan> price(String name, RootPanel panel, TableSearch box) throws IOException {
        // On a large shard, the loss from a mask would show.
        double small = box.isMasked()
                ? Math.max(
                        OfPlans.SLIGHT_LOSS,
                        OfPlans.SMALL_LOSS - search.searcher().getIndexReader().maxDoc())
                : OfPlans.SMALL_LOSS;
        Decision<PanelPlan> decision = decide(
                box,
                panel.breakdown(),
                0,
                () -> PanelPlan.of(name, sizes.getOrDefault(name, 1), panel, box, Math.min(small, allowance)));
        allowance -= decision.taken()
                .map(PanelPlan::reading)
                .map(PanelPlan.Reading::loss)
                .orElse(0.0);
        return decision;
    }

    /** Takes a step that needs some parts of an automatic box, and notes those. Until they are built it is awaited. */
    private <T> Decision<T> decide(TableSearch box, Breakdown breakdown, long further, IOSupplier<T> step)
            throws IOException {
        if (!(box.box() instanceof AutoTables auto)) {
            return Attempt.with(box.box(), step);
        }
        return then(Attempt.with(auto, () -> auto.parts(breakdown, box.filter(), further, box.budget())), needed -> {
            Decision<T> decision =
                    boxes.held() && !auto.hasRows() ? new Decision.Awaited<>(box) : Attempt.with(auto, step);
            if (decision instanceof Decision.Taken && (boxes.held() || !pointsSuffice())) {
                partsRead.addAll(needed);
            }
            parts.addAll(pointsSuffice() ? partsRead : needed);
            return decision instanceof Decision.Refused && boxes.held() && !auto.hasBuilt(needed)
                    ? new Decision.Awaited<>(box)
                    : decision;
        });
    }

    /** The box of the first aggregation has counted the hits on its way. */
    private Decision<HitsPlan> hitsBeside(Map<String, Decision<PanelPlan>> aggregations) throws IOException {
        TableSearch counter = null;
        Decision<HitsPlan> awaited = null;
        for (Map.Entry<String, Decision<PanelPlan>> each : aggregations.entrySet()) {
            if (each.getValue() instanceof Decision.Refused) {
                return Attempt.refused("the aggregation [" + each.getKey() + "] collects every hit the ordinary way");
            } else if (each.getValue() instanceof Decision.Awaited<PanelPlan> unbuilt) {
                awaited = new Decision.Awaited<>(unbuilt.box());
                counter = counter == null ? unbuilt.box() : counter;
            } else if (counter == null) {
                counter = each.getValue().taken().orElseThrow().box();
            }
        }
        if (counter == null || size(requests) > MAX_BUILT_TWICE) {
            return Attempt.refused("beside these aggregations, the hits are found the ordinary way");
        }
        TableSearch box = counter;
        Decision<HitsPlan> decision = Attempt.with(
                box.box(),
                () -> new HitsPlan.InTables(box, search.size() == 0 ? null : PageBound.sortedBy(box, search)));
        return awaited != null && decision instanceof Decision.Taken ? awaited : decision;
    }

    private Decision<HitsPlan> hitsAlone() throws IOException {
        Decision<HitsPlan> decision = null;
        if (Subqueries.unwrap(ranges.query()) instanceof RangeBoxQuery box
                && box.filter().layout().findsHits()) {
            decision = Attempt.with(
                    null,
                    () -> search.size() == 0
                            ? new HitsPlan.CountInBox()
                            : new HitsPlan.PageInBox(box.filter().layout().name(), SortShortcut.sortedBy(box, search)));
        }
        if (decision instanceof Decision.Taken) {
            return decision;
        }
        try {
            checkCountOrPage();
        } catch (Declined e) {
            return new Decision.Refused<>(e);
        }
        Decision<HitsPlan> inTables = null;
        for (int i = 0; i < tables().size() && !(inTables instanceof Decision.Taken); i++) {
            Decision<HitsPlan> own = then(tables().get(i), this::hitsInTables);
            inTables = inTables == null ? own : inTables.or(own);
        }
        return decision != null && inTables instanceof Decision.Refused ? decision : Objects.requireNonNull(inTables);
    }

    /** Most searches for hits end here, before their query is read. */
    private void checkCountOrPage() {
        if (search.size() > 0) {
            SortShortcut.firstKey(search);
        } else if (search.trackTotalHitsUpTo() == SearchContext.TRACK_TOTAL_HITS_DISABLED) {
            throw new Declined("with [size] 0 and [track_total_hits] false there is nothing to find");
        } else if (search.parsedPostFilter() != null || search.minimumScore() != null) {
            throw new Declined("the count depends on [post_filter] or [min_score]");
        }
    }

    private Decision<HitsPlan> hitsInTables(TableSearch box) throws IOException {
        return then(Attempt.with(box.box(), () -> HitsPlan.InTables.of(box, search)), plan -> {
            long order = plan.by() == null ? 0 : TableBox.bitsOf(plan.by());
            return decide(box, Breakdown.COUNT, order, () -> {
                plan.checkReady();
                return plan;
            });
        });
    }
}
