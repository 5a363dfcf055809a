package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.GeoCells;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.BucketUtils;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoGrid;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoGridBucket;

/** A {@code geotile_grid} or a {@code geohash_grid}. */
final class GeoGridPanel implements Panel {
    /** Of cells with equal counts, a shard keeps those with the greater keys. */
    private static final Comparator<Group> FULLEST = Comparator.comparingLong(Group::count)
            .thenComparing(TermsOrder.BY_KEY)
            .reversed();

    private final InternalGeoGrid<?> empty;
    private final GeoCells cells;
    private final int shardSize;
    private final Panels inner;
    private final int cut;

    GeoGridPanel(GeoGridAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.dimension(request).place();
        empty = (InternalGeoGrid<?>) stock.buildEmptyAggregation();
        cells = new GeoCells(request.getType().equals("geotile_grid"), request.precision(), request.geoBoundingBox());
        int size = field.number("size").intValue();
        shardSize = field.parameters().get("shard_size") instanceof Number asked
                ? Math.max(asked.intValue(), size)
                : BucketUtils.suggestShardSideQueueSize(size);
        inner = outer.within(request, stock);
        Breakdown.Choice choice = dependsOnSlices() ? new Breakdown.Choice(shardSize, this::fullest) : null;
        cut = outer.cut(new Breakdown.Cut(cells.grouper(field.axis(), null), inner.breakdown(), choice, 0));
    }

    private List<Group> fullest(Collection<Group> buckets) {
        return TermsOrder.best(buckets, shardSize, FULLEST);
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        List<Group> best = fullest(parent.groups(cut).values());
        best.sort(FULLEST);
        List<InternalGeoGridBucket> buckets = new ArrayList<>(best.size());
        for (Group bucket : best) {
            buckets.add(empty.createBucket(inner.build(bucket, meter), new Prototype(bucket)));
        }
        return empty.create(buckets);
    }

    @Override
    public boolean dependsOnSlices() {
        return cells.count() > shardSize;
    }

    /** Lends its key and count to a cell of the result, whose own constructor is not public. */
    private static final class Prototype extends InternalGeoGridBucket {
        Prototype(Group bucket) {
            super((Long) bucket.key(), bucket.count(), InternalAggregations.EMPTY);
        }

        @Override
        public Object getKey() {
            return hashAsLong();
        }

        @Override
        public String getKeyAsString() {
            return Long.toString(hashAsLong());
        }
    }
}
