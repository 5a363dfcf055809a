package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.summary.Group;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.util.Comparators;
import org.elasticsearch.search.aggregations.BucketOrder;
import org.elasticsearch.search.aggregations.InternalOrder;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** The order of a {@code terms} aggregation, on the codec's buckets. */
final class TermsOrder {
    static final Comparator<Group> BY_KEY = (a, b) -> a.key() instanceof BytesRef term
            ? term.compareTo((BytesRef) b.key())
            : Long.compare((Long) a.key(), (Long) b.key());

    private static final Comparator<Group> BY_COUNT = Comparator.comparingLong(Group::count);

    private final Comparator<Group> comparator;
    private final boolean frequentFirst;
    private boolean measured = true;

    TermsOrder(BucketOrder order, Panels inner) {
        List<BucketOrder> steps =
                order instanceof InternalOrder.CompoundOrder compound ? compound.orderElements() : List.of(order);
        frequentFirst = InternalOrder.isCountDesc(steps.getFirst());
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

    /** Whether buckets can be ordered before they are split any further. */
    boolean isMeasured() {
        return measured;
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
