package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.offline.Answer;
import dev.rangebox.offline.AnswerBuilder;
import dev.rangebox.offline.IdSource;
import dev.rangebox.offline.Ids;
import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.RowBuffer;
import dev.rangebox.offline.ShardRows;
import dev.rangebox.offline.SkylineBuffer;
import dev.rangebox.offline.WorkBudget;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.elasticsearch.ElasticsearchTimeoutException;
import org.elasticsearch.common.lucene.Lucene;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.common.util.ObjectArray;
import org.elasticsearch.core.Releasables;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorBase;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;

/**
 * Collects the documents of one shard, bucket by bucket.
 *
 * <p>Ids are fetched last, and only for buckets that the parent keeps. A skyline needs them for the shard's own skyline.
 * The others need them for every document, since any may pair with one of another shard, unless this shard is the whole
 * search: then it works out the answer itself, and fetches the ids that are listed.
 */
final class OfflineAggregator extends AggregatorBase {
    private final OfflineAggregatorFactory.Plan plan;
    private final OfflineSpec spec;
    private final SearchContext search;
    private final @Nullable Weight left;
    private final @Nullable Weight right;
    private final long startMillis;
    private final long timeoutMillis;
    private final PartialResult nothing;
    private final WorkBudget budget;
    private @Nullable ObjectArray<RowBuffer> buckets;
    private @Nullable AbortReason abort;
    private long gathered;
    private boolean building;

    OfflineAggregator(
            String name,
            OfflineAggregatorFactory.Plan plan,
            AggregationContext context,
            Aggregator parent,
            Map<String, Object> meta)
            throws IOException {
        super(name, AggregatorFactories.EMPTY, context, parent, CardinalityUpperBound.NONE, meta);
        this.plan = plan;
        spec = plan.spec();
        search = plan.search();
        budget = new WorkBudget(new AggregationBreaker(context.breaker(), name), spec.method(), this::checkStopped);
        left = weight(plan.left());
        right = weight(plan.right());
        startMillis = context.getRelativeTimeInMillis();
        boolean gathers = spec.operation().gathers();
        boolean timed =
                gathers && search.scrollContext() == null && search.timeout().millis() >= 0;
        timeoutMillis = timed ? search.timeout().millis() : Long.MAX_VALUE;
        long now = search.request().nowInMillis();
        nothing = new PartialResult(
                List.of(),
                null,
                gathers ? context.getClusterSettings().get(OfflineAggregations.MAX_GATHERED_DOCS) : Integer.MAX_VALUE,
                timeoutMillis < PartialResult.NO_DEADLINE - now ? now + timeoutMillis : PartialResult.NO_DEADLINE);
    }

    private @Nullable Weight weight(@Nullable Query query) throws IOException {
        return query == null
                ? null
                : searcher().createWeight(searcher().rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
    }

    private void checkStopped() {
        if (context.isCancelled()) {
            throw new TaskCancelledException("cancelled");
        }
        // This enforces the timeout during collection, but not after it.
        Release.checkCancelled(search.searcher());
        if (building && context.getRelativeTimeInMillis() - startMillis > timeoutMillis) {
            throw AbortReason.late(AbortReason.Cause.EXPIRED, spec, name).toException();
        }
    }

    @Override
    protected LeafBucketCollector getLeafCollector(AggregationExecutionContext execution, LeafBucketCollector sub)
            throws IOException {
        return abort != null || plan.fields().size() < spec.axes()
                ? LeafBucketCollector.NO_OP_COLLECTOR
                : new SegmentCollector(execution.getLeafReaderContext());
    }

    private final class SegmentCollector extends LeafBucketCollector {
        private final int docBase;
        private final FieldReader[] fields = plan.fields().toArray(FieldReader[]::new);
        private final FieldReader.SegmentKeys[] keys = new FieldReader.SegmentKeys[fields.length];
        private final long[] point = new long[fields.length];
        private final boolean gathers = spec.operation().gathers();
        private final @Nullable Bits isLeft;
        private final @Nullable Bits isRight;

        SegmentCollector(LeafReaderContext segment) throws IOException {
            docBase = segment.docBase;
            for (int axis = 0; axis < fields.length; axis++) {
                keys[axis] = fields[axis].keys(segment);
            }
            isLeft = matches(left, segment);
            isRight = matches(right, segment);
        }

        private static @Nullable Bits matches(@Nullable Weight weight, LeafReaderContext segment) throws IOException {
            return weight == null
                    ? null
                    : Lucene.asSequentialAccessBits(segment.reader().maxDoc(), weight.scorerSupplier(segment));
        }

        @Override
        public void collect(int doc, long bucket) throws IOException {
            if (abort != null) {
                return;
            }
            int roles = (isLeft == null || isLeft.get(doc) ? ShardRows.LEFT : 0)
                    | (isRight == null || isRight.get(doc) ? ShardRows.RIGHT : 0);
            if (roles == 0 || !read(doc)) {
                return;
            }
            if (gathers && ++gathered > nothing.maxGathered()) {
                halt(AbortReason.tooMany(spec, name, nothing.maxGathered()));
            } else {
                buffer(bucket).add(point, docBase + doc, roles);
            }
        }

        /** Whether the document has one value in every field. */
        private boolean read(int doc) throws IOException {
            boolean complete = true;
            for (int axis = 0; axis < keys.length; axis++) {
                int count = keys[axis].countAt(doc);
                if (count == 0) {
                    complete = false;
                    continue;
                }
                if (count > 1) {
                    return refuse(axis, "is multi-valued: each document may have only one value");
                }
                point[axis] = keys[axis].next();
                if (!fields[axis].isFinite(point[axis])) {
                    return refuse(axis, "has a value that is infinite or NaN");
                }
            }
            return complete;
        }

        private boolean refuse(int axis, String fault) {
            String reason = "cannot use field [" + fields[axis].name() + "], which in index [" + index() + "] " + fault;
            halt(AbortReason.refusal(spec, name, reason));
            return false;
        }
    }

    private String index() {
        return search.shardTarget().getFullyQualifiedIndexName();
    }

    private RowBuffer buffer(long bucket) {
        RowBuffer buffer = existing(bucket);
        if (buffer == null) {
            buckets = buckets == null
                    ? bigArrays().newObjectArray(bucket + 1)
                    : bigArrays().grow(buckets, bucket + 1);
            buffer = spec.operation().gathers() ? new RowBuffer(spec.axes(), budget) : new SkylineBuffer(spec, budget);
            buckets.set(bucket, buffer);
        }
        return buffer;
    }

    private @Nullable RowBuffer existing(long bucket) {
        return buckets == null || bucket < 0 || bucket >= buckets.size() ? null : buckets.get(bucket);
    }

    private void halt(AbortReason reason) {
        abort = AbortReason.first(abort, reason);
        doClose();
    }

    @Override
    public InternalAggregation[] buildAggregations(LongArray owners) throws IOException {
        building = true;
        if (spec.operation().gathers() && search.searcher().timeExceeded()) {
            halt(AbortReason.late(AbortReason.Cause.TIMED_OUT, spec, name));
        }
        try {
            return build(owners);
        } catch (ElasticsearchTimeoutException e) {
            halt(AbortReason.late(AbortReason.Cause.EXPIRED, spec, name));
            return buildAggregations(Math.toIntExact(owners.size()), i -> buildEmptyAggregation());
        }
    }

    private InternalAggregation[] build(LongArray owners) throws IOException {
        List<RowBuffer> kept = LongStream.range(0, owners.size())
                .mapToObj(i -> existing(owners.get(i)))
                .filter(Objects::nonNull)
                .toList();
        kept.forEach(RowBuffer::finish);
        boolean answersAlone = spec.operation().gathers()
                && parent == null
                && search.request().numberOfShards() == 1
                && search.request().getClusterAlias() == null;
        IdSource source = spec.size() == 0 ? Ids.BLANK : new ShardIds(search, budget);
        IdSource ids = answersAlone ? source : source.covering(() -> docs(kept));
        List<KeyKind> kinds = plan.fields().stream().map(FieldReader::kind).toList();
        ShardRows.Origin origin =
                new ShardRows.Origin(index(), search.shardTarget().getShardId().id(), kinds, gathered);
        return buildAggregations(Math.toIntExact(owners.size()), i -> {
            RowBuffer rows = existing(owners.get(i));
            if (rows == null) {
                return buildEmptyAggregation();
            }
            List<ShardRows> parts = List.of(rows.toShardRows(origin, ids));
            return answersAlone
                    ? result(PartialResult.NONE, new AnswerBuilder(spec, budget, AnswerXContent::dateText).solve(parts))
                    : result(nothing.with(parts), null);
        });
    }

    private int[] docs(List<RowBuffer> buffers) {
        long total = buffers.stream().mapToLong(RowBuffer::size).sum();
        budget.reserve(total * Integer.BYTES);
        int[] docs = new int[Math.toIntExact(total)];
        int filled = 0;
        for (RowBuffer rows : buffers) {
            rows.copyDocs(docs, filled);
            filled += rows.size();
        }
        return docs;
    }

    @Override
    public InternalAggregation buildEmptyAggregation() {
        return result(abort == null ? nothing : nothing.abortedBy(abort), null);
    }

    private InternalOfflineAggregation result(PartialResult partial, @Nullable Answer answer) {
        return new InternalOfflineAggregation(name, metadata(), spec.operation(), partial, answer);
    }

    @Override
    public void collectDebugInfo(BiConsumer<String, Object> add) {
        super.collectDebugInfo(add);
        add.accept(OfflineParameters.METHOD, OfflineParameters.nameOf(spec.method()));
    }

    @Override
    protected void doClose() {
        Releasables.close(buckets, budget::close);
        buckets = null;
    }
}
