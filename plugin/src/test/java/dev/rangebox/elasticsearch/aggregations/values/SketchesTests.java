package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.NumberKind;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.HdrHistogram.DoubleHistogram;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.search.aggregations.metrics.TDigestState;
import org.elasticsearch.test.ESTestCase;

/** Sketches that are built from the counts of intervals, against those that have seen each number. */
public class SketchesTests extends ESTestCase {
    private static final double[] QUANTILES = {0.001, 0.01, 0.05, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 0.95, 0.99, 0.999
    };

    private static final Map<String, ToDoubleFunction<Random>> SHAPES = Map.of(
            "log-normal", random -> Math.exp(random.nextGaussian(3, 1)),
            "uniform", random -> random.nextDouble(),
            "far from zero", random -> random.nextGaussian(1e9, 10),
            "both signs", random -> random.nextGaussian(2, 30),
            "heavy tail", random -> Math.pow(random.nextDouble(), -2),
            "two humps", random -> random.nextBoolean() ? random.nextGaussian(10, 2) : random.nextGaussian(900, 150),
            "whole", random -> Math.floor(Math.exp(random.nextGaussian(5, 1))),
            "five values", random -> random.nextInt(5) * 100);

    /** Counts the numbers in parts, as segments do. */
    private static ValueCounts counted(double[] numbers, Gathering.Distribution intervals) {
        ValueCounts all = new ValueCounts(intervals);
        ValueCounts part = new ValueCounts(intervals);
        int length = 1 + numbers.length / between(1, 4);
        for (int i = 0; i < numbers.length; i++) {
            part.add(numbers[i], 1, Meter.NONE);
            if ((i + 1) % length == 0 || i + 1 == numbers.length) {
                all.addAll(part, Meter.NONE);
                part.clear();
            }
        }
        return all;
    }

    private static DoubleHistogram fromIntervals(HdrSketch sketch, boolean withEnds, double... numbers) {
        Gathering.Distribution intervals = new Gathering.Distribution(0, NumberKind.DOUBLE, 0, sketch.bits(), withEnds);
        return sketch.histogram(counted(numbers, intervals), Meter.NONE);
    }

    public void testAnHdrHistogramGivesTheSameAnswers() {
        for (int round = 0; round < 100; round++) {
            HdrSketch sketch = new HdrSketch(round == 0 ? 5 : between(0, 4));
            double spread = randomDouble() * 2;
            double[] numbers = DoubleStream.generate(() -> switch (between(0, 9)) {
                        case 0 -> 0;
                        case 1 -> Math.scalb(randomFrom(1.0, Math.nextDown(1.0)), between(-2, 5));
                        default -> Math.exp(random().nextGaussian() * spread);
                    })
                    .limit(randomFrom(1, 2, 50, 3000))
                    .toArray();
            DoubleHistogram expected = new DoubleHistogram(sketch.digits());
            Arrays.stream(numbers).forEach(expected::recordValue);
            DoubleHistogram actual = fromIntervals(sketch, randomBoolean(), numbers);
            for (int percent = 0; percent <= 100; percent += 10) {
                assertEquals(expected.getValueAtPercentile(percent), actual.getValueAtPercentile(percent), 0);
                double value = percent / 30.0;
                assertEquals(expected.getPercentileAtOrBelowValue(value), actual.getPercentileAtOrBelowValue(value), 0);
            }
        }
    }

    public void testAnHdrHistogramDeclinesWhereItMightFail() {
        expectThrows(Declined.class, () -> fromIntervals(new HdrSketch(3), false, 1e-9, 1e9));
        expectThrows(Declined.class, () -> fromIntervals(new HdrSketch(3), true, 0, Double.MIN_VALUE));
    }

    private static TDigestState fromIntervals(double[] numbers) {
        DigestSketch sketch = new DigestSketch(100);
        Gathering.Distribution intervals = sketch.intervals(
                0,
                NumberKind.DOUBLE,
                Arrays.stream(numbers).min().orElseThrow(),
                Arrays.stream(numbers).max().orElseThrow());
        return sketch.digest(counted(numbers, intervals), Meter.NONE);
    }

    private static TDigestState fromEach(double[] numbers) {
        TDigestState digest = TDigestState.create(new NoopCircuitBreaker("test"), 100);
        Arrays.stream(numbers).forEach(digest::add);
        return digest;
    }

    private static double[] draw(ToDoubleFunction<Random> shape, long seed, int count) {
        Random random = new Random(seed);
        return DoubleStream.generate(() -> shape.applyAsDouble(random))
                .limit(count)
                .toArray();
    }

    public void testADigestOfFewNumbersGivesTheSameAnswers() {
        SHAPES.forEach((name, shape) -> {
            double[] numbers = draw(shape, randomLong(), randomFrom(1, 2, 300, 1999));
            TDigestState expected = fromEach(numbers);
            TDigestState actual = fromIntervals(numbers);
            for (double quantile : QUANTILES) {
                assertEquals(name, expected.quantile(quantile), actual.quantile(quantile), 0);
                assertEquals(name, expected.cdf(numbers[0]), actual.cdf(numbers[0]), 0);
            }
        });
    }

    public void testADigestIsNoFurtherFromTheTrueRanks() {
        SHAPES.forEach((name, shape) -> {
            for (int count : new int[] {2500, 20_000, 200_000}) {
                double[] numbers = draw(shape, count, count);
                TDigestState ordinary = fromEach(numbers);
                TDigestState boxed = fromIntervals(numbers);
                Arrays.sort(numbers);
                double[] theirs = rankErrors(ordinary, numbers);
                double[] ours = rankErrors(boxed, numbers);
                String errors = name + " of " + count + ": " + Arrays.toString(ours) + " " + Arrays.toString(theirs);
                assertTrue(
                        errors,
                        Arrays.stream(ours).sum() <= Arrays.stream(theirs).sum());
                assertTrue(
                        errors,
                        Arrays.stream(ours).max().orElseThrow()
                                <= Arrays.stream(theirs).max().orElseThrow());
                assertEquals(errors, numbers[0], boxed.quantile(0), 0);
                assertEquals(errors, numbers[count - 1], boxed.quantile(1), 0);
            }
        });
    }

    /** By how many places each quantile misses the ranks that its value has among the sorted numbers. */
    private static double[] rankErrors(TDigestState digest, double[] sorted) {
        digest.compress();
        return Arrays.stream(QUANTILES)
                .map(quantile -> {
                    double value = digest.quantile(quantile);
                    double wanted = quantile * sorted.length;
                    long below =
                            Arrays.stream(sorted).filter(each -> each < value).count();
                    long upTo =
                            Arrays.stream(sorted).filter(each -> each <= value).count();
                    return Math.max(0, Math.max((double) below - wanted, wanted - (double) upTo));
                })
                .toArray();
    }

    public void testADigestDeclinesNumbersThatItsIntervalsCannotTellApart() {
        double[] numbers = draw(SHAPES.get("far from zero"), 1, 5000);
        numbers[0] = 0;
        expectThrows(Declined.class, () -> fromIntervals(numbers));
    }
}
