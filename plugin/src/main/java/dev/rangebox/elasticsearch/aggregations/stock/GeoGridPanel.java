package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Grouping;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.host.Declined;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.elasticsearch.common.geo.GeoBoundingBox;
import org.elasticsearch.geometry.utils.Geohash;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.BucketUtils;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoHashBoundedPredicate;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileBoundedPredicate;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileUtils;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoGrid;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoGridBucket;

/** A {@code geotile_grid} or a {@code geohash_grid}. In both, a cell is a step of latitude and a step of longitude. */
final class GeoGridPanel implements Panel {
    /** Of cells with equal counts, a shard keeps those with the greater keys. */
    private static final Comparator<Bucket> FULLEST = Comparator.comparingLong(Bucket::count)
            .thenComparing(TermsOrder.BY_KEY)
            .reversed();

    private final InternalGeoGrid<?> empty;
    private final boolean tiles;
    private final int precision;
    private final GeoBoundingBox bounds;
    private final int shardSize;
    private final Panels inner;
    private final int split;

    GeoGridPanel(GeoGridAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.dimension(request);
        if (!field.column().geo() || field.config().missing() != null) {
            throw new Declined("[" + request.getName() + "] has a [missing] place, or a field that is no geo_point");
        }
        empty = (InternalGeoGrid<?>) stock.buildEmptyAggregation();
        tiles = request.getType().equals("geotile_grid");
        precision = request.precision();
        bounds = request.geoBoundingBox();
        int size = ((Number) Objects.requireNonNull(field.parameters().get("size"))).intValue();
        shardSize = field.parameters().get("shard_size") instanceof Number asked
                ? Math.max(asked.intValue(), size)
                : BucketUtils.suggestShardSideQueueSize(size);
        inner = outer.within(request, stock);
        Grouping cells = tiles ? tiles(field.axis()) : hashes(field.axis());
        split = outer.split(new Summary.Split(cells, inner.summary(), this::fullest));
    }

    private static double latitude(long key) {
        return GeoEncodingUtils.decodeLatitude((int) key);
    }

    private static double longitude(long key) {
        return GeoEncodingUtils.decodeLongitude((int) key);
    }

    private Grouping tiles(int axis) {
        int count = 1 << precision;
        GeoTileBoundedPredicate within = bounds.isUnbounded() ? null : new GeoTileBoundedPredicate(precision, bounds);
        return Grouping.cells(
                axis,
                // Rounding may give the south pole the tile of the north pole.
                key -> 2L * GeoTileUtils.getYTile(latitude(key), count) + (key < 0 ? 1 : 0),
                key -> GeoTileUtils.getXTile(longitude(key), count),
                (first, second) -> {
                    int x = GeoTileUtils.getXTile(longitude(second), count);
                    int y = GeoTileUtils.getYTile(latitude(first), count);
                    return within == null || within.validTile(x, y, precision)
                            ? GeoTileUtils.longEncodeTiles(precision, x, y)
                            : null;
                },
                null);
    }

    /** Elasticsearch keeps a point that is strictly inside the bounds, or whose cell meets them. */
    private Grouping hashes(int axis) {
        GeoHashBoundedPredicate within = bounds.isUnbounded() ? null : new GeoHashBoundedPredicate(precision, bounds);
        // A hash has its precision in its lowest bits, so there is room to add on which side of the bounds a key is.
        return Grouping.cells(
                axis,
                key -> Geohash.longEncode(0, latitude(key), precision)
                        ^ side(latitude(key), bounds.bottom(), bounds.top()),
                key -> Geohash.longEncode(longitude(key), 0, precision)
                        ^ side(longitude(key), bounds.left(), bounds.right()),
                (first, second) -> {
                    double latitude = latitude(first);
                    double longitude = longitude(second);
                    boolean kept = within == null
                            || isInside(latitude, longitude)
                            || within.validHash(Geohash.stringEncode(longitude, latitude, precision));
                    return kept ? Geohash.longEncode(longitude, latitude, precision) : null;
                },
                null);
    }

    private static int side(double degrees, double first, double last) {
        return (degrees > first ? 1 : 0) + (degrees >= last ? 2 : 0);
    }

    private boolean isInside(double latitude, double longitude) {
        boolean east = longitude > bounds.left();
        boolean west = longitude < bounds.right();
        return latitude > bounds.bottom()
                && latitude < bounds.top()
                && (bounds.left() > bounds.right() ? east || west : east && west);
    }

    private List<Bucket> fullest(Collection<Bucket> buckets) {
        return TermsOrder.best(buckets, shardSize, FULLEST);
    }

    @Override
    public InternalAggregation build(Bucket parent, Guard guard) throws IOException {
        List<Bucket> best = fullest(parent.buckets(split).values());
        best.sort(FULLEST);
        List<InternalGeoGridBucket> buckets = new ArrayList<>(best.size());
        for (Bucket bucket : best) {
            buckets.add(empty.createBucket(inner.build(bucket, guard), new Prototype(bucket)));
        }
        return empty.create(buckets);
    }

    /** Lends its key and count to a cell of the result, whose own constructor is not public. */
    private static final class Prototype extends InternalGeoGridBucket {
        Prototype(Bucket bucket) {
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
