package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.CompositeSource;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.aggregations.values.PanelFields;
import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.WireComposite;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.index.IndexSortConfig;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.HistogramValuesSourceBuilder;
import org.elasticsearch.search.sort.SortOrder;
import org.jspecify.annotations.Nullable;

/**
 * A {@code composite} aggregation, as one cut within another. Documents that a later source has no group for are left
 * out first. Then every group leads to a bucket, and each cut needs to go on with only a page of its groups.
 */
final class CompositePanel implements Panel {
    /** Each source is a level of cuts, and a pass over the rows. */
    private static final int MOST_SOURCES = 8;

    /** Elasticsearch skips most hits if a page holds less than this share of the first source's values. */
    private static final double SMALL_PAGE = 1 / 8.0;

    private final InternalAggregation empty;
    private final int size;
    private final List<CompositeSource> sources = new ArrayList<>();

    /** The keys of the groups that the page comes after. Empty for the first page. */
    private final List<Object> after = new ArrayList<>();

    private final Panels inner;
    private final boolean screened;
    private final int cut;

    /** The share of the hits that Elasticsearch visits where it can go through the first source's index in order. */
    private final double visited;

    static Panel of(CompositeAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireComposite.PROBE.require();
        if (request.sources().size() > MOST_SOURCES) {
            throw new Declined("[" + request.getName() + "] has more than " + MOST_SOURCES + " sources");
        }
        for (CompositeValuesSourceBuilder<?> source : request.sources()) {
            if (!source.missingBucket() && outer.fields.hasNoValues(AggregationParameters.of(source))) {
                return new UnmappedPanel(stock.buildEmptyAggregation());
            }
        }
        return new CompositePanel(request, stock, outer);
    }

    private CompositePanel(CompositeAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        empty = stock.buildEmptyAggregation();
        size = request.size();
        Object given = AggregationParameters.of(request).get("after");
        for (CompositeValuesSourceBuilder<?> each : request.sources()) {
            outer.fields.payForAggregation();
            CompositeSource source = new CompositeSource(each, outer.fields);
            sources.add(source);
            if (given instanceof Map<?, ?> keys) {
                after.add(source.after(keys.get(each.name())));
            }
        }
        PanelField first = sources.getFirst().field();
        CompositeValuesSourceBuilder<?> leading = request.sources().getFirst();
        boolean inOrder = outer.isTop() && leading.order() == SortOrder.ASC;
        boolean byPoints =
                !first.hasTerms() && !first.isFloating() && !first.column().geo();
        if (inOrder && byPoints && outer.fields.mayHaveSeveral(first)) {
            // Under a range on that field, Elasticsearch then sees only the values in the range.
            throw new Declined("the first source of [" + request.getName() + "] may have several values");
        }
        IndexSortConfig indexSort = outer.fields.context.getIndexSettings().getIndexSortConfig();
        boolean sorted = indexSort.hasPrimarySortOnField(first.column().name());
        if (sorted && request.sources().stream().anyMatch(HistogramValuesSourceBuilder.class::isInstance)) {
            // Elasticsearch then skips documents by their own values, and not by those of their buckets.
            throw new Declined("[" + request.getName() + "] has a [histogram] source, and follows the index sort");
        }
        visited = outer.isTop() && !leading.missingBucket() ? Math.min(1, size / firstValues(outer.fields)) : 1;
        inner = outer.within(request, stock);
        Criterion screen = Criterion.and(
                sources.stream().skip(1).map(CompositeSource::grouped).toList());
        screened = screen.columns() != 0;
        Breakdown.Cut byFirst = cut(0);
        cut = outer.cut(screened ? new Breakdown.Cut(new Grouper.Criteria(List.of(screen)), only(byFirst)) : byFirst);
    }

    /** About how many values the first source has, or one if that is not known. */
    private double firstValues(PanelFields fields) throws IOException {
        CompositeSource first = sources.getFirst();
        if (first.field().hasTerms()) {
            return Math.max(1, (double) fields.mostTerms(first.field()));
        }
        long[] keys = fields.extremeKeys(first.field());
        return first.field().column().isDate() && keys.length > 0 && first.grouper() instanceof Grouper.Steps steps
                ? steps.step().count(keys[0], keys[1])
                : 1;
    }

    private static Breakdown only(Breakdown.Cut cut) {
        return new Breakdown(List.of(), List.of(), List.of(cut));
    }

    private Breakdown.Cut cut(int level) {
        Breakdown each = level + 1 == sources.size() ? inner.breakdown() : only(cut(level + 1));
        int most = (int) Math.min(Integer.MAX_VALUE, 2L * size + 1);
        Breakdown.Choice choice = new Breakdown.Choice(most, groups -> {
            // Only in the first cut is it known whether the keys before it are those of the last page's end.
            Set<Group> kept = new HashSet<>(page(groups, level, !after.isEmpty()));
            kept.addAll(level == 0 ? List.of() : page(groups, level, false));
            return kept;
        });
        return new Breakdown.Cut(sources.get(level).grouper(), each, isPaged(level) ? choice : null, 0);
    }

    /** Whether each group of a level leads to a bucket. */
    private boolean isPaged(int level) {
        return sources.stream().skip(level + 1L).noneMatch(CompositeSource::leavesOut);
    }

    /** In order, the groups of a level that may lead to the page's buckets. */
    private List<Group> page(Collection<Group> groups, int level, boolean fromAfter) {
        CompositeSource source = sources.get(level);
        Collection<Group> open = !fromAfter
                ? groups
                : groups.stream()
                        .filter(group -> source.compare(group.key(), after.get(level)) >= 0)
                        .toList();
        Comparator<Group> order = Comparator.comparing(Group::key, source);
        List<Group> page = TermsOrder.best(open, isPaged(level) ? size + 1 : open.size(), order);
        page.sort(order);
        return page;
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        Group documents = screened ? parent.groups(cut).get(0L) : parent;
        List<WireComposite.Bucket> buckets = new ArrayList<>();
        if (documents != null) {
            addBuckets(documents.groups(screened ? 0 : cut), new ArrayList<>(), !after.isEmpty(), buckets, meter);
        }
        return WireComposite.result(
                empty, size, sources.stream().map(CompositeSource::form).toList(), buckets);
    }

    /**
     * @param values those of the earlier sources
     * @param fromAfter whether they are those of the last page's end
     */
    private void addBuckets(
            Map<Object, Group> groups,
            List<@Nullable Object> values,
            boolean fromAfter,
            List<WireComposite.Bucket> buckets,
            Meter meter)
            throws IOException {
        int level = values.size();
        for (Group group : page(groups.values(), level, fromAfter)) {
            if (buckets.size() == size) {
                return;
            }
            boolean atAfter = fromAfter && group.key().equals(after.get(level));
            List<@Nullable Object> longer = new ArrayList<>(values);
            longer.add(sources.get(level).value(group.key()));
            if (longer.size() < sources.size()) {
                addBuckets(group.groups(0), longer, atAfter, buckets, meter);
            } else if (!atAfter) {
                buckets.add(new WireComposite.Bucket(longer, group.count(), inner.build(group, meter)));
            }
        }
    }

    /** Among many terms, Elasticsearch skips the hits whose terms lie beyond the page. */
    @Override
    public double hitNanos(double usual) {
        boolean skips = visited < SMALL_PAGE && sources.getFirst().field().hasTerms();
        return usual * sources.size() * (skips ? SMALL_PAGE : 1);
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        long others = query.columns() & ~sources.getFirst().grouper().columns();
        return visited < SMALL_PAGE * SMALL_PAGE && others == 0;
    }
}
