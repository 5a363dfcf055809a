package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Grouper;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import org.elasticsearch.common.LocalTimeOffset;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.elasticsearch.search.aggregations.bucket.histogram.DateIntervalWrapper;
import org.jspecify.annotations.Nullable;

/** The buckets of a date histogram. It has either a calendar or a fixed interval. */
public record TimeSteps(
        @Nullable DateHistogramInterval calendar,
        @Nullable DateHistogramInterval fixed,
        @Nullable ZoneId zone,
        long offset) {
    /** A change of the clocks disturbs the rounding for less than this, before and after. */
    private static final long DISTURBED = Duration.ofDays(1).toMillis();

    public Rounding rounding() {
        DateIntervalWrapper interval = new DateIntervalWrapper();
        if (calendar != null) {
            interval.calendarInterval(calendar);
        } else {
            interval.fixedInterval(fixed);
        }
        return interval.createRounding(zone, offset);
    }

    /**
     * The steps of a field's keys.
     *
     * @param round rounds a time in milliseconds
     * @throws Declined if a later time may round to an earlier day, as where clocks go back across midnight
     */
    public Grouper.Step over(PanelField field, PanelFields fields, LongUnaryOperator round) throws IOException {
        long[] keys = fields.extremeKeys(field);
        if (zone != null && keys.length > 0 && !zone.getRules().isFixedOffset()) {
            // The offset is taken from each time before it is rounded. A cast from a double cannot overflow.
            long first = (long) (field.toDouble(keys[0]) - (double) offset - (double) DISTURBED);
            long last = (long) (field.toDouble(keys[1]) - (double) offset + (double) DISTURBED);
            LocalTimeOffset.Lookup offsets = LocalTimeOffset.lookup(zone, first, last);
            if (offsets == null || offsets.anyMoveBackToPreviousDay()) {
                throw new Declined("the clocks of the [time_zone] [" + zone + "] may go back across midnight");
            }
        }
        double millis = (double)
                Objects.requireNonNull(calendar != null ? calendar : fixed).estimateMillis();
        return new EvenStep(key -> round.applyAsLong(field.toLong(key)), field::toDouble, millis);
    }
}
