package dev.rangebox.cells;

import dev.rangebox.selection.Selection;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/** A sum of values, squares or products in floating point, with what each addition loses kept beside it (Knuth's TwoSum). */
final class RealSum extends Tally {
    /**
     * With few places, a strip is first summed plainly in so many ways, which do not wait for each other. Each has at
     * most 2^8 terms, and so loses less than 2^-45 of their sizes.
     */
    private static final int WAYS = 4;

    private static final int FEW_PLACES = 64;
    private static final int[] PLACE_OF_PARTIAL =
            IntStream.range(0, WAYS * FEW_PLACES).map(i -> i / WAYS).toArray();

    private final Moments.Sum which;
    private final NumberKind kind;
    private final Metric.@Nullable Factor times;
    private final @Nullable CodeColumn factors;

    /** For each place, the sum and then the loss. */
    private double[] sums = new double[0];

    private double[] partial = new double[0];

    /** The factors are those of the metric, for a sum of products. */
    RealSum(Metric metric, CodeColumn values, int index, Moments.Sum which, @Nullable CodeColumn factors) {
        super(metric.column(), values, index);
        this.which = which;
        this.kind = Objects.requireNonNull(metric.sum());
        this.times = metric.times();
        this.factors = factors;
    }

    @Override
    void grow(int places) {
        sums = Arrays.copyOf(sums, 2 * places);
        partial = new double[places <= FEW_PLACES ? WAYS * places : 0];
    }

    @Override
    void add(Strip strip, int sign) throws IOException {
        double[] terms = strip.reals;
        int count = strip.count;
        if (Selection.hasLists(values)) {
            sumLists(strip.codes(column, values), count, terms);
        } else {
            decode(kind, strip.keys(column, values), count, terms);
            for (int i = 0; which == Moments.Sum.SQUARES && i < count; i++) {
                terms[i] *= terms[i];
            }
        }
        if (factors != null && times != null) {
            multiply(strip, factors, times);
        }
        for (int i = 0; strip.weighted && i < count; i++) {
            terms[i] = strip.weights[i] == 0 ? 0 : terms[i] * strip.weights[i];
        }
        if (partial.length == 0 || count < 2 * partial.length) {
            accumulate(strip.places, terms, count, sums);
            return;
        }
        int[] places = strip.places;
        double[] own = partial;
        for (int i = 0; i < count; i++) {
            own[places[i] * WAYS + (i & (WAYS - 1))] += terms[i];
        }
        accumulate(PLACE_OF_PARTIAL, own, own.length, sums);
        Arrays.fill(own, 0);
    }

    private static void accumulate(int[] places, double[] terms, int count, double[] sums) {
        for (int i = 0; i < count; i++) {
            int at = 2 * places[i];
            double before = sums[at];
            double after = before + terms[i];
            double added = after - before;
            sums[at] = after;
            sums[at + 1] += (before - (after - added)) + (terms[i] - added);
        }
    }

    /** The number of each key. The key zero is the number zero in every kind. */
    static void decode(NumberKind kind, long[] keys, int count, double[] numbers) {
        if (kind == NumberKind.LONG) {
            for (int i = 0; i < count; i++) {
                numbers[i] = (double) keys[i];
            }
        } else if (kind == NumberKind.FLOAT) {
            for (int i = 0; i < count; i++) {
                numbers[i] = NumericUtils.sortableIntToFloat((int) keys[i]);
            }
        } else {
            for (int i = 0; i < count; i++) {
                numbers[i] = kind.decode(keys[i]);
            }
        }
    }

    private void sumLists(int[] codes, int count, double[] terms) throws IOException {
        for (int i = 0; i < count; i++) {
            double sum = 0;
            for (int member = values.count(codes[i]) - 1; member >= 0; member--) {
                double value = kind.decode(values.key(values.member(codes[i], member)));
                sum += which == Moments.Sum.SQUARES ? value * value : value;
            }
            terms[i] = sum;
        }
    }

    private static void multiply(Strip strip, CodeColumn factors, Metric.Factor times) throws IOException {
        int[] codes = strip.codes(times.column(), factors);
        long[] keys = Selection.hasLists(factors) ? null : strip.keys(times.column(), factors);
        for (int i = 0; i < strip.count; i++) {
            long key = keys != null
                    ? keys[i]
                    : codes[i] < factors.firstValue() ? 0 : factors.key(factors.member(codes[i], 0));
            strip.reals[i] *= times.kind().decode(key);
        }
    }

    @Override
    void addTo(Group group, int place) {
        double sum = sums[2 * place];
        group.moments(index).add(which, sum);
        group.moments(index).add(which, Double.isFinite(sum) ? sums[2 * place + 1] : 0);
    }

    @Override
    void clear(int place) {
        sums[2 * place] = 0;
        sums[2 * place + 1] = 0;
    }
}
