package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Moments;
import dev.rangebox.table.Addends;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.LongsRef;

/** The sum of one kind of a column's {@link Addends}. It is exact, so rows can be taken away again. */
final class WholeSum extends Tally {
    /** Which of the addends it sums. */
    final int part;

    private final Addends addends;
    private long[] sums = LongsRef.EMPTY_LONGS;

    WholeSum(int column, CodeColumn values, int metric, Addends addends, int part) {
        super(column, values, metric);
        this.addends = addends;
        this.part = part;
    }

    @Override
    void grow(int places) {
        sums = Arrays.copyOf(sums, places);
    }

    @Override
    void add(Strip strip, int sign) throws IOException {
        long[] numbers = strip.numbers;
        addends.get(part, strip.codes(column, values), strip.count, numbers);
        for (int i = 0; strip.weighted && i < strip.count; i++) {
            numbers[i] *= strip.weights[i];
        }
        addNumbers(strip, sign);
    }

    /** Adds the strip's numbers at its places. */
    void addNumbers(Strip strip, int sign) {
        long[] target = sums;
        long[] numbers = strip.numbers;
        if (strip.onePlace) {
            long sum = 0;
            for (int i = 0, count = strip.count; i < count; i++) {
                sum += numbers[i];
            }
            target[1] += sign * sum;
            return;
        }
        int[] places = strip.places;
        for (int i = 0, count = strip.count; i < count; i++) {
            target[places[i]] += sign * numbers[i];
        }
    }

    @Override
    void addTo(Group group, int place) {
        if (part == Addends.COUNT) {
            group.moments(index).addCount(sums[place]);
        } else {
            group.moments(index).add(Moments.Sum.VALUES, addends.worth(part, sums[place]));
        }
    }

    @Override
    void clear(int place) {
        sums[place] = 0;
    }
}
