package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.NumberKind;
import org.HdrHistogram.DoubleHistogram;
import org.elasticsearch.search.aggregations.InternalAggregation;

/**
 * An HDR histogram with so many significant digits. It counts numbers by their exponent and the first bits of their
 * fraction, and takes its unit from the least that is not zero. So the counts of those intervals give the very answers
 * that the numbers would, in any order.
 */
public record HdrSketch(int digits) implements PercentileSketch {
    /** Not far beyond this many powers of two, a histogram fails, at a point that depends on the numbers' order. */
    private static final int MOST_EXPONENTS = 36;

    /** The same goes for numbers whose exponent is further from zero. */
    private static final int FARTHEST_EXPONENT = 500;

    /** The bits of a fraction that tell apart any two numbers with so many digits. */
    int bits() {
        return Long.SIZE - Long.numberOfLeadingZeros((long) Math.pow(10, digits) - 1);
    }

    @Override
    public Gathering.Distribution intervals(int column, NumberKind kind, double least, double greatest) {
        // Only the ends of its interval tell the tiniest doubles from zero.
        boolean withEnds = kind == NumberKind.DOUBLE && least < Double.MIN_NORMAL;
        return new Gathering.Distribution(column, kind, 0, bits(), withEnds);
    }

    @Override
    public InternalAggregation result(InternalAggregation empty, ValueCounts numbers, Meter meter) {
        return HdrResults.like(empty, histogram(numbers, meter));
    }

    DoubleHistogram histogram(ValueCounts numbers, Meter meter) {
        int[] exponents = numbers.positiveExponents();
        int span = exponents.length == 0 ? 0 : exponents[1] - exponents[0];
        if (span > MOST_EXPONENTS || (exponents.length > 0 && Math.abs(exponents[0]) > FARTHEST_EXPONENT)) {
            throw new Declined("the values of a bucket are too far apart, or too extreme, for an [hdr] histogram");
        }
        meter.proceed(((long) Long.BYTES * (span + 4)) << bits());
        // With its whole range from the start it never has to grow, which is slow.
        DoubleHistogram state = HdrResults.histogram(1L << Math.max(1, span), digits);
        state.setAutoResize(true);
        boolean[] hasUnit = {false};
        numbers.forEach((least, greatest, count) -> {
            state.recordValueWithCount(least, count);
            if (!hasUnit[0] && least > 0) {
                // Each new maximum would take an atomic update.
                state.recordValueWithCount(numbers.lastInterval(), 0);
                hasUnit[0] = true;
            }
        });
        return state;
    }
}
