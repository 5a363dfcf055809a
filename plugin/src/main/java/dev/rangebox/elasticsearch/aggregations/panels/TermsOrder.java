package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.common.util.Comparators;
import org.elasticsearch.search.aggregations.BucketOrder;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalOrder;
import org.elasticsearch.search.aggregations.metrics.NumericMetricsAggregation;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** The order of a {@code terms} aggregation, on the codec's buckets. */
final class TermsOrder {
    static final Comparator<Group> BY_KEY = (a, b) -> PanelField.compareValues(a.key(), b.key());

    private static final Comparator<Group> BY_COUNT = Comparator.comparingLong(Group::count);

    private final Comparator<Group> comparator;
    private final boolean frequentFirst;
    private final boolean keysFall;

    /** The numbers that it orders by from the greatest down. */
    private final List<ToDoubleFunction<Group>> falling = new ArrayList<>();

    private boolean measured = true;

    TermsOrder(BucketOrder order, Panels inner) {
        List<BucketOrder> steps =
                order instanceof InternalOrder.CompoundOrder compound ? compound.orderElements() : List.of(order);
        frequentFirst = InternalOrder.isCountDesc(steps.getFirst());
        keysFall = steps.stream()
                .filter(InternalOrder::isKeyOrder)
                .findFirst()
                .filter(InternalOrder::isKeyDesc)
                .isPresent();
        comparator = steps.stream()
                .map(step -> comparator(step, inner))
                .reduce(Comparator::thenComparing)
                .orElseThrow();
    }

    private Comparator<Group> comparator(BucketOrder step, Panels inner) {
        if (step instanceof InternalOrder.Aggregation by) {
            List<AggregationPath.PathElement> path = by.path().getPathElements();
            measured &= inner.first(path).isMeasured();
            ToDoubleFunction<Group> value = inner.sortValue(path);
            boolean ascending = by.equals(BucketOrder.aggregation(by.path().toString(), true));
            if (!ascending) {
                falling.add(value);
            }
            return (a, b) -> Comparators.compareDiscardNaN(value.applyAsDouble(a), value.applyAsDouble(b), ascending);
        }
        if (InternalOrder.isKeyOrder(step)) {
            return InternalOrder.isKeyAsc(step) ? BY_KEY : BY_KEY.reversed();
        }
        return InternalOrder.isCountDesc(step) ? BY_COUNT.reversed() : BY_COUNT;
    }

    Comparator<Group> comparator() {
        return comparator;
    }

    /** Whether a bucket with more documents always comes first. */
    boolean isFrequentFirst() {
        return frequentFirst;
    }

    /** Whether the greater key comes first, of two buckets that are otherwise equal. */
    boolean keysFall() {
        return keysFall;
    }

    /** Whether it orders by a number from the greatest down. */
    boolean hasFallingNumber() {
        return !falling.isEmpty();
    }

    /** Whether a bucket has no such number, as when it is the average of no values. */
    boolean lacksFallingNumber(Group bucket) {
        return falling.stream().anyMatch(value -> Double.isNaN(value.applyAsDouble(bucket)));
    }

    /** Whether buckets can be ordered before they are split any further. */
    boolean isMeasured() {
        return measured;
    }

    /** The number that a path names in the result of a metric, which is built once for each bucket. */
    static ToDoubleFunction<Group> byResult(Panel metric, AggregationPath.PathElement own) {
        String part = own.key() != null ? own.key() : own.metric();
        Map<Group, Double> known = new ConcurrentHashMap<>();
        return parent -> known.computeIfAbsent(parent, bucket -> {
            try {
                InternalAggregation result = metric.build(bucket, Meter.NONE);
                return result instanceof NumericMetricsAggregation.MultiValue several
                        ? several.value(part == null ? own.name() : part)
                        : ((NumericMetricsAggregation.SingleValue) result).value();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** The first so many buckets of an order, in a list of their own and in no order. */
    static List<Group> best(Collection<Group> buckets, int size, Comparator<Group> order) {
        if (buckets.size() <= size) {
            return new ArrayList<>(buckets);
        }
        Queue<Group> worstFirst = new PriorityQueue<>(size, order.reversed());
        for (Group bucket : buckets) {
            if (worstFirst.size() < size) {
                worstFirst.add(bucket);
            } else if (order.compare(bucket, worstFirst.element()) < 0) {
                worstFirst.remove();
                worstFirst.add(bucket);
            }
        }
        return new ArrayList<>(worstFirst);
    }
}
