package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.WireComposite;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Grouper;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.common.geo.GeoBoundingBox;
import org.elasticsearch.common.geo.GeoPoint;
import org.elasticsearch.common.geo.GeoUtils;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.DateHistogramValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.GeoTileGridValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.HistogramValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.TermsValuesSourceBuilder;
import org.elasticsearch.search.sort.SortOrder;
import org.jspecify.annotations.Nullable;

/** One source of a {@code composite} aggregation. It orders the keys of its groups as the result does. */
public final class CompositeSource implements Comparator<Object> {
    /** Stands for no term. It is neither UTF-8 nor as long as an address. */
    private static final BytesRef NO_TERM = new BytesRef(new byte[] {-1});

    /** Stands for no number. It is no double, time or tile, and is checked against a field of whole numbers. */
    private static final Long NO_NUMBER = Long.MIN_VALUE;

    private final CompositeValuesSourceBuilder<?> request;
    private final PanelField field;
    private final int sign;
    private final @Nullable Object none;
    private final Cutting cutting;

    /**
     * What a kind of source makes of its field.
     *
     * @param doubles whether the keys are the sortable bits of doubles
     * @param leavesOut whether some documents with a value have no group
     */
    private record Cutting(Grouper grouper, DocValueFormat format, boolean doubles, boolean leavesOut) {}

    /**
     * Reads a source of a request.
     *
     * @throws Declined if the box cannot match Elasticsearch's buckets
     */
    public CompositeSource(CompositeValuesSourceBuilder<?> request, PanelFields fields) throws IOException {
        this.request = request;
        ZoneId zone = request instanceof DateHistogramValuesSourceBuilder dates ? dates.timeZone() : null;
        field = fields.field(
                request.name(),
                request.script() == null ? request.field() : null,
                request instanceof HistogramValuesSourceBuilder,
                AggregationParameters.of(request),
                zone);
        sign = request.order() == SortOrder.ASC ? 1 : -1;
        none = !request.missingBucket() ? null : field.hasTerms() ? NO_TERM : NO_NUMBER;
        if (field.isFloating() && fields.mayHaveSeveral(field)) {
            fields.checkNoNegativeZero(field);
        }
        if (request instanceof TermsValuesSourceBuilder) {
            cutting = terms(fields);
        } else if (request instanceof DateHistogramValuesSourceBuilder dates) {
            cutting = dates(dates, fields);
        } else if (request instanceof HistogramValuesSourceBuilder) {
            cutting = histogram();
        } else if (request instanceof GeoTileGridValuesSourceBuilder) {
            cutting = tiles();
        } else {
            throw new Declined("no box answers the source [" + request.name() + "]");
        }
    }

    private Cutting terms(PanelFields fields) throws IOException {
        if (field.hasTerms()) {
            field.checkNoRepeatedTerms();
        } else if (none != null && !field.numeric().isFloating() && fields.mayHold(field, NO_NUMBER)) {
            throw new Declined("[" + request.name() + "] has a [missing_bucket], and may hold the least long");
        }
        boolean raw = field.column().isDate() && request.format() == null;
        return new Cutting(
                field.distinctValues(none), raw ? DocValueFormat.RAW : field.format(), field.isFloating(), false);
    }

    private Cutting dates(DateHistogramValuesSourceBuilder dates, PanelFields fields) throws IOException {
        if (!field.column().isDate()) {
            throw new Declined("[" + request.name() + "] is a [date_histogram] on a field that is no date");
        }
        TimeSteps steps = new TimeSteps(
                dates.getIntervalAsCalendar(),
                dates.getIntervalAsFixed(),
                dates.timeZone(),
                WireComposite.offset(dates));
        Grouper.Step step = steps.over(field, fields, steps.rounding().prepareForUnknown()::round);
        DocValueFormat format = request.format() == null ? DocValueFormat.RAW : field.format();
        return new Cutting(new Grouper.Steps(field.axis(), step, (Long) none), format, false, false);
    }

    private Cutting histogram() {
        double interval = field.numeric().number("interval").doubleValue();
        Grouper.Step step = new EvenStep(
                key -> NumericUtils.doubleToSortableLong(Math.floor(field.toDouble(key) / interval) * interval),
                field::toDouble,
                interval);
        return new Cutting(new Grouper.Steps(field.axis(), step, (Long) none), field.format(), true, false);
    }

    private Cutting tiles() {
        GeoBoundingBox bounds = field.place().parameters().get("bounds") instanceof Map<?, ?> corners
                ? new GeoBoundingBox(corner(corners, "top_left"), corner(corners, "bottom_right"))
                : new GeoBoundingBox(new GeoPoint(Double.NaN, Double.NaN), new GeoPoint(Double.NaN, Double.NaN));
        if (none != null && !bounds.isUnbounded()) {
            throw new Declined("[" + request.name() + "] has both [bounds] and a [missing_bucket]");
        }
        GeoCells cells = new GeoCells(true, field.number("precision").intValue(), bounds);
        return new Cutting(
                cells.grouper(field.axis(), (Long) none), DocValueFormat.GEOTILE, false, !bounds.isUnbounded());
    }

    private static GeoPoint corner(Map<?, ?> corners, String name) {
        return GeoUtils.parseGeoPoint(corners.get(name), true);
    }

    public PanelField field() {
        return field;
    }

    public Grouper grouper() {
        return cutting.grouper;
    }

    /** Whether some documents that {@link #grouped} lets through have no group. */
    public boolean leavesOut() {
        return cutting.leavesOut;
    }

    /** Lets through the documents that have a value, or need none. */
    public Criterion grouped() {
        return none == null ? Criterion.exists(field.axis()) : Criterion.all();
    }

    /** How the result describes it. */
    public WireComposite.Source form() {
        return new WireComposite.Source(request.name(), cutting.format, sign, request.missingOrder());
    }

    /** The key of the group that an {@code after} key names. Elasticsearch has checked it. */
    public Object after(@Nullable Object given) {
        if (given == null) {
            return Objects.requireNonNull(none);
        }
        if (request.missingOrder().compareAnyValueToMissing(sign) != sign) {
            // It may then skip or repeat a bucket, by the terms of the shard and the way that it reads them.
            throw new Declined("[" + request.name() + "] has an [after] key, and a [missing_order] against its order");
        }
        if (field.hasTerms()) {
            return cutting.format.parseBytesRef(given);
        }
        if (cutting.doubles) {
            return NumericUtils.doubleToSortableLong(
                    given instanceof Number number
                            ? number.doubleValue()
                            : cutting.format.parseDouble(given.toString(), false, field.now()));
        }
        Long key = field.column().geo() && given instanceof Number number
                ? number.longValue()
                : cutting.format.parseLong(given.toString(), false, field.now());
        if (key.equals(none)) {
            throw new Declined("[" + request.name() + "] has a [missing_bucket], and comes after the least long");
        }
        return key;
    }

    /** A group's key as the result has it. */
    public @Nullable Object value(Object key) {
        if (key.equals(none)) {
            return null;
        }
        return cutting.doubles ? NumericUtils.sortableLongToDouble((Long) key) : key;
    }

    @Override
    public int compare(Object one, Object other) {
        if (one.equals(none) || other.equals(none)) {
            int afterNone = request.missingOrder().compareAnyValueToMissing(sign);
            return afterNone * Boolean.compare(other.equals(none), one.equals(none));
        }
        return sign * PanelField.compareValues(one, other);
    }
}
