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
    private final Gathering.Distribution wanted;
    private final Meter working;
    private final Meter lasting;
    private @Nullable ValueCounts[] counts = new ValueCounts[0];

    Intervals(Gathering.Distribution wanted, CodeColumn values, int index, Meter working, Meter lasting) {
        super(wanted.column(), values, index);
        this.wanted = wanted;
        this.working = working;
        this.lasting = lasting;
    }

    @Override
    void grow(int places) {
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
        for (int i = 0, count = strip.count; i < count; i++) {
            if (places[i] > 0 && codes[i] >= first) {
                at(places[i]).add(numbers[i], 1, working);
            }
        }
    }

    @Override
    void addTo(Group group, int place) {
        group.distribution(index).addAll(at(place), lasting);
    }

    @Override
    void clear(int place) {
        at(place).clear();
    }
}
