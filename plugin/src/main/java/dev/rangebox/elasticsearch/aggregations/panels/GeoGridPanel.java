package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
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
    private static final Comparator<Group> FULLEST = Comparator.comparingLong(Group::count)
            .thenComparing(TermsOrder.BY_KEY)
            .reversed();

    private static final int HASH_BITS = 5;

    /** The number of keys of a latitude, and of a longitude. */
    private static final double DEGREE_KEYS = 0x1p32;

    private final InternalGeoGrid<?> empty;
    private final boolean tiles;
    private final int precision;
    private final GeoBoundingBox bounds;
    private final int shardSize;
    private final Panels inner;
    private final int cut;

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
        Grouper cells = tiles ? tiles(field.axis()) : hashes(field.axis());
        cut = outer.cut(new Breakdown.Cut(cells, inner.breakdown(), new Breakdown.Choice(shardSize, this::fullest), 0));
    }

    private static double latitude(long key) {
        return GeoEncodingUtils.decodeLatitude((int) key);
    }

    private static double longitude(long key) {
        return GeoEncodingUtils.decodeLongitude((int) key);
    }

    /** About how many cells the grid has along each side. */
    private double side() {
        return Math.pow(2, tiles ? precision : HASH_BITS * precision / 2.0);
    }

    private Grouper.Step step(LongUnaryOperator function) {
        return new EvenStep(function, DEGREE_KEYS / side());
    }

    private Grouper tiles(int axis) {
        int count = 1 << precision;
        GeoTileBoundedPredicate within = bounds.isUnbounded() ? null : new GeoTileBoundedPredicate(precision, bounds);
        return new Grouper.Grid(
                axis,
                // Rounding may give the south pole the tile of the north pole.
                step(key -> 2L * GeoTileUtils.getYTile(latitude(key), count) + (key < 0 ? 1 : 0)),
                step(key -> GeoTileUtils.getXTile(longitude(key), count)),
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
    private Grouper hashes(int axis) {
        GeoHashBoundedPredicate within = bounds.isUnbounded() ? null : new GeoHashBoundedPredicate(precision, bounds);
        // A hash has its precision in its lowest bits, so there is room to add on which side of the bounds a key is.
        return new Grouper.Grid(
                axis,
                step(key -> Geohash.longEncode(0, latitude(key), precision)
                        ^ side(latitude(key), bounds.bottom(), bounds.top())),
                step(key -> Geohash.longEncode(longitude(key), 0, precision)
                        ^ side(longitude(key), bounds.left(), bounds.right())),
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
        return side() * side() >= shardSize;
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
