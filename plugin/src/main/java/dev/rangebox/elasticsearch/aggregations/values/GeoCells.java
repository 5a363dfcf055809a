package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.summary.Grouper;
import java.util.function.LongUnaryOperator;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.elasticsearch.common.geo.GeoBoundingBox;
import org.elasticsearch.geometry.utils.Geohash;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoHashBoundedPredicate;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileBoundedPredicate;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A grid over the map. Each of its cells is a step of latitude and a step of longitude.
 *
 * @param tiles whether the cells are map tiles, and not geohashes
 */
public record GeoCells(boolean tiles, int precision, GeoBoundingBox bounds) {
    private static final int HASH_BITS = 5;

    /** The number of keys of a latitude, and of a longitude. */
    private static final double DEGREE_KEYS = 0x1p32;

    public static double latitude(long key) {
        return GeoEncodingUtils.decodeLatitude((int) key);
    }

    public static double longitude(long key) {
        return GeoEncodingUtils.decodeLongitude((int) key);
    }

    /** The number of cells in the whole world. */
    public double count() {
        return Math.pow(2, (tiles ? 2 : HASH_BITS) * precision);
    }

    /** A group for each cell within the bounds, whose key is Elasticsearch's own. */
    public Grouper grouper(int axis, @Nullable Long missing) {
        return tiles ? byTile(axis, missing) : byHash(axis, missing);
    }

    private Grouper.Step step(LongUnaryOperator function) {
        return new EvenStep(function, DEGREE_KEYS / Math.sqrt(count()));
    }

    private Grouper byTile(int axis, @Nullable Long missing) {
        int side = 1 << precision;
        GeoTileBoundedPredicate within = bounds.isUnbounded() ? null : new GeoTileBoundedPredicate(precision, bounds);
        return new Grouper.Grid(
                axis,
                // Rounding may give the south pole the tile of the north pole.
                step(key -> 2L * GeoTileUtils.getYTile(latitude(key), side) + (key < 0 ? 1 : 0)),
                step(key -> GeoTileUtils.getXTile(longitude(key), side)),
                (first, second) -> {
                    int x = GeoTileUtils.getXTile(longitude(second), side);
                    int y = GeoTileUtils.getYTile(latitude(first), side);
                    return within == null || within.validTile(x, y, precision)
                            ? GeoTileUtils.longEncodeTiles(precision, x, y)
                            : null;
                },
                missing);
    }

    /** Elasticsearch keeps a point that is strictly inside the bounds, or whose cell meets them. */
    private Grouper byHash(int axis, @Nullable Long missing) {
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
                missing);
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
}
