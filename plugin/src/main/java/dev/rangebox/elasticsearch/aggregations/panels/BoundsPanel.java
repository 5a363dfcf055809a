package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.GeoCells;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.GeoBoundsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.InternalGeoBounds;

/**
 * A {@code geo_bounds}. Whether its box is narrower across the date line depends on the extreme longitudes east and west
 * of Greenwich. The coarsest distribution of the longitudes has those, even where a document has points on both sides.
 */
final class BoundsPanel implements Panel {
    private final InternalAggregation empty;
    private final boolean wraps;
    private final int latitudes;
    private final int longitudes;

    BoundsPanel(GeoBoundsAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.measured(request).place();
        empty = stock.buildEmptyAggregation();
        wraps = !Boolean.FALSE.equals(field.parameters().get("wrap_longitude"));
        latitudes = outer.metric(new Metric(field.axis(), null, true, true));
        longitudes = outer.gathering(new Gathering.Distribution(field.axis() + 1, NumberKind.LONG, 0, 0, true));
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) {
        Moments points = parent.moments(latitudes);
        if (points.count() == 0) {
            return empty;
        }
        DoubleSummaryStatistics east = new DoubleSummaryStatistics();
        DoubleSummaryStatistics west = new DoubleSummaryStatistics();
        parent.distribution(longitudes).forEach((least, greatest, count) -> {
            DoubleSummaryStatistics side = least >= 0 ? east : west;
            side.accept(GeoCells.longitude((long) least));
            side.accept(GeoCells.longitude((long) greatest));
        });
        return new InternalGeoBounds(
                empty.getName(),
                GeoCells.latitude(points.greatest()),
                GeoCells.latitude(points.least()),
                east.getMin(),
                east.getMax(),
                west.getMin(),
                west.getMax(),
                wraps,
                empty.getMetadata());
    }
}
