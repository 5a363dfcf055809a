package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.GeoCells;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import org.elasticsearch.common.geo.GeoPoint;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.GeoCentroidAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.InternalGeoCentroid;

/** A {@code geo_centroid}. Degrees are multiples of their keys, so it sums the keys. */
final class CentroidPanel implements Panel {
    private final InternalAggregation empty;
    private final int latitudes;
    private final int longitudes;

    CentroidPanel(GeoCentroidAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.measured(request).place();
        empty = stock.buildEmptyAggregation();
        latitudes = outer.metric(new Metric(field.axis(), NumberKind.LONG, false, false));
        longitudes = outer.metric(new Metric(field.axis() + 1, NumberKind.LONG, false, false));
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) {
        long points = parent.moments(latitudes).count();
        if (points == 0) {
            return empty;
        }
        GeoPoint centroid = new GeoPoint(
                parent.moments(latitudes).sum() * GeoCells.latitude(1) / (double) points,
                parent.moments(longitudes).sum() * GeoCells.longitude(1) / (double) points);
        return new InternalGeoCentroid(empty.getName(), centroid, points, empty.getMetadata());
    }
}
