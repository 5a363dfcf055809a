package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelFields;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.missing.MissingAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.jspecify.annotations.Nullable;

/** The aggregations within one kind of bucket, and the breakdown that they need of each. */
final class Panels {
    private static final long BUCKET_BYTES = 64;
    private static final long RESULT_BYTES = 96;

    final PanelFields fields;
    private final @Nullable Panels outer;
    private final Map<String, Panel> members = new LinkedHashMap<>();
    private final List<Metric> metrics = new ArrayList<>();
    private final List<Gathering> gatherings = new ArrayList<>();
    private final List<Breakdown.Cut> cuts = new ArrayList<>();
    private final List<Consumer<Group>> requirements = new ArrayList<>();
    private @Nullable Breakdown breakdown;
    private double hitNanos;
    private boolean dependsOnSlices;

    private Panels(PanelFields fields, @Nullable Panels outer) {
        this.fields = fields;
        this.outer = outer;
    }

    /** The level of a search's top-level aggregations. */
    static Panels ofSearch(PanelFields fields) {
        return new Panels(fields, null);
    }

    boolean isTop() {
        return outer == null;
    }

    /** The top level, whose one group has all hits. */
    Panels root() {
        return outer == null ? this : outer.root();
    }

    /** Adds a test of the top level's group, which declines if no result may be built from it. */
    void require(Consumer<Group> requirement) {
        requirements.add(requirement);
    }

    void check(Group hits) {
        requirements.forEach(requirement -> requirement.accept(hits));
    }

    boolean isEmpty() {
        return members.isEmpty();
    }

    /** The panels of an aggregation's own aggregations. */
    Panels within(AggregationBuilder request, Aggregator stock) throws IOException {
        Panels inner = new Panels(fields, this);
        for (AggregationBuilder sub : request.getSubAggregations()) {
            inner.add(sub, stock.subAggregator(sub.getName()));
        }
        inner.breakdown = inner.breakdown();
        hitNanos += inner.hitNanos;
        dependsOnSlices |= inner.dependsOnSlices;
        return inner;
    }

    /** Adds an aggregation, with Elasticsearch's aggregator for it. That gives the form of its result. */
    Panel add(AggregationBuilder request, Aggregator stock) throws IOException {
        PanelKind kind = PanelKind.of(request);
        if (kind == null) {
            throw new Declined(
                    "[" + request.getName() + "] is a [" + request.getType() + "] aggregation, which no box answers");
        }
        fields.payForAggregation();
        boolean seesNothing = request instanceof ValuesSourceAggregationBuilder<?> source
                && !(request instanceof MissingAggregationBuilder)
                && fields.hasNoValues(source);
        Panel panel = seesNothing
                ? new UnmappedPanel(stock.buildEmptyAggregation())
                : kind.maker().make(request, stock, this);
        members.put(request.getName(), panel);
        hitNanos += panel.hitNanos(isTop() ? kind.topNanos() : kind.nestedNanos());
        dependsOnSlices |= panel.dependsOnSlices();
        return panel;
    }

    /** Adds to the metric of a column, and returns its index. */
    int metric(Metric wanted) {
        for (int index = 0; index < metrics.size(); index++) {
            Metric known = metrics.get(index);
            if (known.column() == wanted.column() && Objects.equals(known.times(), wanted.times())) {
                metrics.set(
                        index,
                        new Metric(
                                known.column(),
                                known.sum() == null ? wanted.sum() : known.sum(),
                                known.least() || wanted.least(),
                                known.greatest() || wanted.greatest(),
                                known.squares() || wanted.squares(),
                                known.times()));
                return index;
            }
        }
        metrics.add(wanted);
        return metrics.size() - 1;
    }

    /** Adds a gathering unless it has an equal one, and returns its index. */
    int gathering(Gathering wanted) {
        if (!gatherings.contains(wanted)) {
            gatherings.add(wanted);
        }
        return gatherings.indexOf(wanted);
    }

    /** Adds a cut, and returns its index. */
    int cut(Breakdown.Cut cut) {
        cuts.add(cut);
        return cuts.size() - 1;
    }

    Breakdown breakdown() {
        return breakdown != null ? breakdown : new Breakdown(metrics, gatherings, cuts);
    }

    /** What Elasticsearch takes for a hit in these aggregations and all within them. */
    double hitNanos() {
        return hitNanos;
    }

    boolean dependsOnSlices() {
        return dependsOnSlices;
    }

    /** The member that an order's path starts with. */
    Panel first(List<AggregationPath.PathElement> path) {
        Panel member = members.get(path.getFirst().name());
        if (member == null) {
            throw new Declined(
                    "buckets cannot be ordered by [" + path.getFirst().name() + "]");
        }
        return member;
    }

    ToDoubleFunction<Group> sortValue(List<AggregationPath.PathElement> path) {
        return first(path).sortValue(path.getFirst(), path.subList(1, path.size()));
    }

    /** The results within one bucket, whose group is null if it has no document. */
    InternalAggregations build(@Nullable Group group, Meter meter) throws IOException {
        meter.proceed(BUCKET_BYTES + RESULT_BYTES * members.size());
        if (members.isEmpty()) {
            return InternalAggregations.EMPTY;
        }
        Group documents = group == null ? new Group(0L, breakdown()) : group;
        List<InternalAggregation> results = new ArrayList<>(members.size());
        for (Panel member : members.values()) {
            results.add(member.build(documents, meter));
        }
        return InternalAggregations.from(results);
    }
}
