package dev.rangebox.cells;

import dev.rangebox.selection.Selection;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The {@link ValueCounts} of each cell. */
final class Intervals extends Tally {
    private static final int MAX_POWERS = 16;

    /** Counting a row outside the window takes as long as sweeping so many of its intervals. */
    private static final int INTERVALS_FOR_ROW = 8;

    private final Gathering.Distribution wanted;
    private final Meter working;
    private final Meter lasting;
    private @Nullable ValueCounts[] counts = new ValueCounts[0];

    /** For each place, the counts of so many intervals from the first. They hold most numbers, at one step each. */
    private int[] window = new int[0];

    private final long firstInterval;
    private final int width;

    /** It expects about so many rows in a cell. */
    Intervals(Gathering.Distribution wanted, CodeColumn values, int index, double rows, Meter working, Meter lasting)
            throws IOException {
        super(wanted.column(), values, index);
        this.wanted = wanted;
        this.working = working;
        this.lasting = lasting;
        // The window has whole powers of two, down from that of the greatest number.
        int top = Math.getExponent(Math.max(0, wanted.kind().decode(values.key(values.firstList() - 1))));
        int bottom = Math.getExponent(Math.max(0, wanted.kind().decode(values.key(values.firstValue()))));
        int powers = Math.min(top - Math.max(bottom, Double.MIN_EXPONENT) + 1, MAX_POWERS);
        boolean pays =
                !wanted.withEnds() && wanted.origin() == 0 && rows * INTERVALS_FOR_ROW >= (powers << wanted.bits());
        firstInterval = (long) (top - powers + 1 + Double.MAX_EXPONENT) << wanted.bits();
        width = pays && top <= Double.MAX_EXPONENT ? powers << wanted.bits() : 0;
    }

    @Override
    void grow(int places) {
        working.proceed((long) Integer.BYTES * (places - counts.length) * width);
        window = Arrays.copyOf(window, Math.multiplyExact(places, width));
        counts = Arrays.copyOf(counts, places);
    }

    private ValueCounts at(int place) {
        ValueCounts own = counts[place];
        if (own == null) {
            own = new ValueCounts(wanted);
            counts[place] = own;
        }
        return own;
    }

    @Override
    void add(Strip strip, int sign) throws IOException {
        int[] codes = strip.codes(column, values);
        int[] places = strip.places;
        if (strip.weighted || Selection.hasLists(values)) {
            for (int i = 0; i < strip.count; i++) {
                int copies = places[i] == 0 ? 0 : strip.weighted ? strip.weights[i] : 1;
                for (int member = copies == 0 ? -1 : values.count(codes[i]) - 1; member >= 0; member--) {
                    long key = values.key(values.member(codes[i], member));
                    at(places[i]).add(wanted.kind().decode(key), copies, working);
                }
            }
            return;
        }
        double[] numbers = strip.reals;
        RealSum.decode(wanted.kind(), strip.keys(column, values), strip.count, numbers);
        int first = values.firstValue();
        int[] flat = window;
        int shift = ValueCounts.FRACTION_BITS - wanted.bits();
        for (int i = 0, count = strip.count; i < count; i++) {
            long interval = (Double.doubleToRawLongBits(numbers[i]) >> shift) - firstInterval;
            if (interval >= 0 && interval < width) {
                flat[places[i] * width + (int) interval]++;
            } else if (places[i] > 0 && codes[i] >= first) {
                at(places[i]).add(numbers[i], 1, working);
            }
        }
    }

    @Override
    void addTo(Group group, int place) {
        group.distribution(index).addAll(at(place), lasting);
        group.distribution(index).addPages(firstInterval, window, place * width, width, lasting);
    }

    @Override
    void clear(int place) {
        at(place).clear();
        Arrays.fill(window, place * width, (place + 1) * width, 0);
    }
}
