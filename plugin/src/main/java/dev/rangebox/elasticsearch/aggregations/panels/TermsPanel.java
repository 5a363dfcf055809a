package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.FilterShortcut;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.aggregations.values.ShardValues;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.WireResults;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.BucketOrder;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.InternalOrder;
import org.elasticsearch.search.aggregations.bucket.terms.IncludeExclude;
import org.elasticsearch.search.aggregations.bucket.terms.LongTerms;
import org.elasticsearch.search.aggregations.bucket.terms.StringTerms;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregator.BucketCountThresholds;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregatorFactory;
import org.jspecify.annotations.Nullable;

/** A {@code terms} aggregation. It cuts to {@code shard_size} once, when all segments are added up. */
final class TermsPanel implements Panel {
    /** Up to so many terms, Elasticsearch may count each in its index. */
    private static final int TERMS_FROM_INDEX = 1000;

    private final TermsAggregationBuilder request;
    private final PanelField field;
    private final BucketCountThresholds limits;
    private final Predicate<Object> included;
    private final Panels inner;
    private final TermsOrder order;
    private final int cut;
    private final boolean fromIndex;

    /** Where the terms of no hit come from, or null if they are not listed. */
    private final @Nullable ShardValues unmatched;

    /** Whether Elasticsearch's {@link FilterShortcut} may put a term with no number to order by first, and not last. */
    private final boolean ranksNoNumberFirst;

    TermsPanel(TermsAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        this.request = request;
        field = outer.fields.dimension(request);
        limits = TermsAggregatorFactory.adjustBucketCountThresholds(
                new BucketCountThresholds(
                        request.minDocCount(), request.shardMinDocCount(), request.size(), request.shardSize()),
                request.order());
        boolean mapped = field.hasTerms() && "map".equals(request.executionHint());
        if (limits.getMinDocCount() == 0 && mapped) {
            throw new Declined("[" + request.getName() + "] has [min_doc_count] 0 and the [execution_hint] [map]");
        }
        if (limits.getShardMinDocCount() > 1) {
            throw new Declined("[" + request.getName() + "] has a [shard_min_doc_count]");
        }
        if (field.isFloating()) {
            WireResults.DOUBLE_TERMS.require();
        }
        Grouper values = field.distinctValues(field.missingValue());
        included = included(request.includeExclude());
        inner = outer.within(request, stock);
        order = new TermsOrder(request.order(), inner);
        unmatched = limits.getMinDocCount() > 0
                ? null
                : new ShardValues(field, outer.fields, request.excludeDeletedDocs(), order.keysFall(), included);
        boolean filters = outer.isTop() && !mapped && outer.fields.hasFewIndexedTerms(field, TERMS_FROM_INDEX);
        fromIndex = filters && inner.isEmpty();
        ranksNoNumberFirst =
                filters && order.hasFallingNumber() && FilterShortcut.mayBeTaken(field, outer.fields.context);
        cut = outer.cut(new Breakdown.Cut(
                values,
                inner.breakdown(),
                order.isMeasured() ? new Breakdown.Choice(limits.getShardSize(), all -> best(included(all))) : null,
                order.isFrequentFirst() && request.includeExclude() == null ? limits.getShardSize() : 0));
    }

    private Predicate<Object> included(@Nullable IncludeExclude choice) {
        if (choice == null) {
            return key -> true;
        }
        if (field.hasTerms()) {
            IncludeExclude.StringFilter terms = choice.convertToStringFilter(field.format());
            return key -> terms.accept((BytesRef) key);
        }
        IncludeExclude.LongFilter numbers =
                field.isFloating() ? choice.convertToDoubleFilter() : choice.convertToLongFilter(field.format());
        // The filter keeps scratch state.
        return key -> {
            synchronized (numbers) {
                return numbers.accept((Long) key);
            }
        };
    }

    private List<Group> included(Collection<Group> buckets) {
        List<Group> kept = new ArrayList<>(buckets);
        if (request.includeExclude() != null) {
            kept.removeIf(bucket -> !included.test(bucket.key()));
        }
        return kept;
    }

    /** Adds the buckets with no hit that may be among the best. They differ only by their keys. */
    private void addUnmatched(ShardValues values, Map<Object, Group> matched, List<Group> buckets, Meter meter)
            throws IOException {
        // For numbers, Elasticsearch stops at the size of the response and not at that of the shard's answer.
        boolean full = !field.hasTerms()
                && InternalOrder.isCountDesc(request.order())
                && buckets.size() >= limits.getRequiredSize();
        if (full || (order.isFrequentFirst() && buckets.size() >= limits.getShardSize())) {
            return;
        }
        for (Object key : values.first((long) limits.getShardSize() + buckets.size(), meter)) {
            if (!matched.containsKey(key)) {
                meter.proceed(Group.bytes(inner.breakdown()));
                buckets.add(new Group(key, inner.breakdown()));
            }
        }
    }

    private List<Group> best(List<Group> buckets) {
        return TermsOrder.best(buckets, limits.getShardSize(), order.comparator());
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        List<Group> all = included(parent.groups(cut).values());
        if (unmatched != null) {
            addUnmatched(unmatched, parent.groups(cut), all, meter);
        }
        if (ranksNoNumberFirst
                && all.size() > limits.getShardSize()
                && all.stream().anyMatch(order::lacksFallingNumber)) {
            throw new Declined("[" + request.getName() + "] is ordered by a number that some of its terms lack");
        }
        List<Group> best = best(all);
        boolean byKey = InternalOrder.isKeyOrder(request.order());
        best.sort(byKey ? order.comparator() : TermsOrder.BY_KEY);
        BucketOrder reduceOrder = byKey ? request.order() : BucketOrder.key(true);
        long others = parent.unlisted(cut)
                + all.stream().mapToLong(Group::count).sum()
                - best.stream().mapToLong(Group::count).sum();
        List<InternalAggregations> inners = new ArrayList<>(best.size());
        for (Group bucket : best) {
            inners.add(inner.build(bucket, meter));
        }
        return field.hasTerms()
                ? strings(best, inners, reduceOrder, others)
                : numbers(best, inners, reduceOrder, others);
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return fromIndex && query.columns() == 0;
    }

    /** Elasticsearch makes slices only where no cut can change the answer, but forgets the term of {@code missing}. */
    @Override
    public boolean dependsOnSlices() {
        return field.config().missing() != null;
    }

    private InternalAggregation strings(
            List<Group> best, List<InternalAggregations> inners, BucketOrder reduceOrder, long others) {
        boolean errors = request.showTermDocCountError();
        List<StringTerms.Bucket> buckets = new ArrayList<>(best.size());
        for (Group bucket : best) {
            buckets.add(new StringTerms.Bucket(
                    (BytesRef) bucket.key(), bucket.count(), inners.get(buckets.size()), errors, 0, field.format()));
        }
        return new StringTerms(
                request.getName(),
                reduceOrder,
                request.order(),
                limits.getRequiredSize(),
                limits.getMinDocCount(),
                request.getMetadata(),
                field.format(),
                limits.getShardSize(),
                errors,
                others,
                buckets,
                null);
    }

    private InternalAggregation numbers(
            List<Group> best, List<InternalAggregations> inners, BucketOrder reduceOrder, long others)
            throws IOException {
        boolean errors = request.showTermDocCountError();
        boolean floating = field.isFloating();
        DocValueFormat format = floating ? DocValueFormat.RAW : field.format();
        List<LongTerms.Bucket> buckets = new ArrayList<>(best.size());
        for (Group bucket : best) {
            long key = (Long) bucket.key();
            buckets.add(new LongTerms.Bucket(
                    floating ? NumericUtils.sortableDoubleBits(key) : key,
                    bucket.count(),
                    floating ? InternalAggregations.EMPTY : inners.get(buckets.size()),
                    errors,
                    0,
                    format));
        }
        LongTerms terms = new LongTerms(
                request.getName(),
                reduceOrder,
                request.order(),
                limits.getRequiredSize(),
                limits.getMinDocCount(),
                request.getMetadata(),
                format,
                limits.getShardSize(),
                errors,
                others,
                buckets,
                null);
        return floating ? WireResults.doubleTerms(terms, field.format(), inners) : terms;
    }
}
