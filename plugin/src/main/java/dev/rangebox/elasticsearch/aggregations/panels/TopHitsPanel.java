package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.HitOrder;
import dev.rangebox.elasticsearch.compat.Results;
import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TopFieldDocs;
import org.apache.lucene.search.TotalHits;
import org.elasticsearch.common.lucene.search.TopDocsAndMaxScore;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.search.SearchHit;
import org.elasticsearch.search.SearchHits;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.metrics.InternalTopHits;
import org.elasticsearch.search.aggregations.metrics.TopHitsAggregationBuilder;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.sort.FieldSortBuilder;
import org.elasticsearch.search.sort.SortBuilder;

/**
 * A {@code top_hits} that is sorted by fields. The box finds the few documents of each bucket that can win by the first
 * field. Elasticsearch's own aggregator then collects only those, breaks their ties and fetches them.
 */
final class TopHitsPanel implements Panel {
    /**
     * Numbers the buckets that are given to aggregators, far above Elasticsearch's own numbers. So an aggregator can
     * still collect the ordinary way if a box gives up halfway.
     */
    private static final AtomicLong BUCKETS = new AtomicLong(1L << 60);

    private final TopHitsAggregationBuilder request;
    private final Aggregator stock;
    private final SearchContext search;
    private final List<LeafReaderContext> leaves;
    private final SortField[] sort;
    private final int gathering;

    TopHitsPanel(TopHitsAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        this.request = request;
        this.stock = stock;
        search = outer.fields.search();
        leaves = outer.fields.reader().leaves();
        Map<String, Object> parameters = AggregationParameters.of(request);
        if (stock.scoreMode().needsScores()
                || parameters.containsKey("highlight")
                || Boolean.TRUE.equals(parameters.get("explain"))) {
            throw new Declined("[" + request.getName() + "] needs scores, highlights or explanations");
        }
        List<FieldSortBuilder> keys = AggregationParameters.fieldSorts(parameters);
        if (keys.isEmpty() || keys.getFirst().getFieldName().startsWith("_")) {
            throw new Declined("[" + request.getName() + "] is not sorted by plain fields");
        }
        gathering = outer.gathering(
                HitOrder.leaders(request.getName(), keys.getFirst(), request.from() + request.size(), outer.fields));
        List<SortBuilder<?>> all = new ArrayList<>(keys);
        sort = outer.fields.context.buildSort(all).orElseThrow().sort.getSort();
    }

    @Override
    public synchronized InternalAggregation build(Group parent, Meter meter) throws IOException {
        if (parent.count() == 0) {
            return stock.buildEmptyAggregation();
        }
        meter.proceed(0);
        long bucket = BUCKETS.getAndIncrement();
        stock.preCollection();
        LeafBucketCollector collector = LeafBucketCollector.NO_OP_COLLECTOR;
        int segment = -1;
        for (Leaders.Hit hit : parent.best(gathering).hits()) {
            if (hit.segment() != segment) {
                segment = hit.segment();
                collector =
                        stock.getLeafCollector(new AggregationExecutionContext(leaves.get(segment), null, null, null));
            }
            collector.collect(hit.doc(), bucket);
        }
        stock.postCollection();
        try (LongArray buckets = BigArrays.NON_RECYCLING_INSTANCE.newLongArray(1)) {
            buckets.set(0, bucket);
            return withTotal((InternalTopHits) stock.buildAggregations(buckets)[0], parent.count());
        }
    }

    /** The aggregator has counted only the documents that it was given. */
    private InternalTopHits withTotal(InternalTopHits found, long documents) {
        TotalHits total = new TotalHits(documents, TotalHits.Relation.EQUAL_TO);
        SearchHit[] hits = found.getHits().getHits().clone();
        FieldDoc[] docs = new FieldDoc[hits.length];
        for (int i = 0; i < hits.length; i++) {
            docs[i] = new FieldDoc(hits[i].docId(), Float.NaN, hits[i].getRawSortValues());
            hits[i].incRef();
        }
        SearchHits page = new SearchHits(hits, total, Float.NaN);
        try {
            Results.keepWithSearch(page, search);
            TopDocsAndMaxScore best = new TopDocsAndMaxScore(new TopFieldDocs(total, docs, sort), Float.NaN);
            return new InternalTopHits(
                    found.getName(), request.from(), request.size(), best, page, found.getMetadata());
        } finally {
            page.decRef();
        }
    }

    /** Of hits that tie, those of an earlier slice win. */
    @Override
    public boolean dependsOnSlices() {
        return true;
    }
}
