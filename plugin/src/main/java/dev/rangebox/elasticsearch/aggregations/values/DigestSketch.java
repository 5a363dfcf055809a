package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.compat.Results;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.NumberKind;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.TDigestState;

/**
 * A t-digest (Dunning and Ertl, 2019) of some compression. Elasticsearch keeps few numbers as they are, and so does
 * this, with the same answers. Of more, a digest depends on their order, so this gives an estimate of its own: it takes
 * the numbers of each narrow interval to be spread evenly, and feeds them in order to a finer digest.
 */
public record DigestSketch(double compression) implements PercentileSketch {
    private static final int BITS = 8;

    /** Elasticsearch keeps all numbers up to so many times the compression. */
    private static final int KEPT = 20;

    private static final double USUAL_COMPRESSION = 100;
    private static final double FINER = 3;

    /** The most of all numbers that may be spread over one interval. */
    private static final double MOST_SPREAD = 0.02;

    /** A digest's arrays take about so much for each unit of its compression. */
    private static final long COMPRESSION_BYTES = 400;

    /** Numbers that lie close together, and far from zero, are measured from their nearer end. */
    private static final double CLOSE = 8;

    @Override
    public Gathering.Distribution intervals(int column, NumberKind kind, double least, double greatest) {
        double origin = 0;
        if (least > greatest / CLOSE && least > 0) {
            origin = least;
        } else if (greatest < least / CLOSE && greatest < 0) {
            origin = greatest;
        }
        return new Gathering.Distribution(column, kind, origin, BITS, true);
    }

    @Override
    public InternalAggregation result(InternalAggregation empty, ValueCounts numbers, Meter meter) {
        return Results.digest(empty, digest(numbers, meter));
    }

    TDigestState digest(ValueCounts numbers, Meter meter) {
        long total = numbers.total();
        boolean few = total < KEPT * compression;
        numbers.forEach((least, greatest, count) -> {
            if (least != greatest && count > 2 && (few || count > MOST_SPREAD * (double) total)) {
                throw new Declined("the values of a bucket lie too close together for the box's percentiles");
            }
        });
        if (few) {
            meter.proceed(2L * Double.BYTES * total);
            TDigestState state = TDigestState.create(new NoopCircuitBreaker("digest"), compression);
            numbers.forEach((least, greatest, count) -> {
                for (long i = 0; i < count; i++) {
                    state.add(i == 0 ? least : greatest);
                }
            });
            return state;
        }
        double finer = FINER * Math.max(compression, USUAL_COMPRESSION);
        meter.proceed((long) (COMPRESSION_BYTES * finer));
        Pieces pieces = new Pieces(Results.largeDigest(finer), total, finer);
        numbers.forEach(pieces);
        return pieces.state;
    }

    /** Cuts the numbers into runs that are lighter than a digest's centroids, and down to one at either end. */
    private static final class Pieces implements ValueCounts.Visitor {
        private final TDigestState state;
        private final long total;
        private final double fineness;
        private long fed;
        private long wanted = 1;
        private long weight;
        private double mean;

        Pieces(TDigestState state, long total, double fineness) {
            this.state = state;
            this.total = total;
            this.fineness = fineness;
        }

        @Override
        public void accept(double least, double greatest, long count) {
            for (long done = 0; done < count; ) {
                long taken = Math.min(count - done, wanted - weight);
                double along =
                        least == greatest ? 0 : ((double) done + (double) (taken - 1) / 2) / (double) (count - 1);
                double value = along == 1 ? greatest : least + (greatest - least) * along;
                weight += taken;
                double share = (double) taken / (double) weight;
                mean = weight == taken || mean == value ? value : mean * (1 - share) + value * share;
                done += taken;
                if (weight == wanted) {
                    feed();
                }
            }
        }

        private void feed() {
            state.add(mean, weight);
            fed += weight;
            weight = 0;
            double nearerEnd = (double) Math.min(fed, total - fed);
            wanted = Math.max(1, (long) (8 * nearerEnd / fineness));
        }
    }
}
