package dev.rangebox.testing;

import dev.rangebox.table.NumberKind;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;

/**
 * The values of one field in each document of a segment. A term is a number written so that both have one order.
 *
 * @param byDoc each document's values, in order
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record FieldValues(long[][] byDoc, boolean terms, NumberKind kind) {
    /** How the values lie. */
    public enum Spread {
        RISING,
        NEARLY_RISING,
        FALLING,
        ONE,
        FEW,
        SOME,
        MANY,
        AROUND_ZERO,
        WIDEST_DIRECT,
        ANY,
        EXTREME
    }

    /** Values of any spread, often with gaps and lists. */
    public static FieldValues random(Random random, int docs, boolean terms) {
        Spread spread = random.nextInt(3) == 0 ? Spread.FEW : Spread.values()[random.nextInt(Spread.values().length)];
        double gaps = random.nextInt(3) > 0 ? 0 : random.nextInt(8) == 0 ? 0.999 : random.nextDouble() / 2;
        double lists = random.nextInt(4) > 0 ? 0 : random.nextBoolean() ? 0.0005 : 0.3;
        List<NumberKind> kinds = List.of(NumberKind.values());
        NumberKind kind = terms || random.nextBoolean() ? NumberKind.LONG : kinds.get(random.nextInt(kinds.size()));
        return of(random, docs, terms, kind, spread, gaps, lists);
    }

    /** Values with given shares of documents that have none and several. */
    public static FieldValues of(
            Random random, int docs, boolean terms, NumberKind kind, Spread spread, double gaps, double lists) {
        long[][] byDoc = new long[docs][];
        Arrays.setAll(byDoc, doc -> {
            int count = random.nextDouble() < gaps ? 0 : random.nextDouble() < lists ? 2 + random.nextInt(3) : 1;
            LongStream drawn = LongStream.range(0, count)
                    .map(i -> key(kind, draw(random, spread, doc)))
                    .sorted();
            return (terms ? drawn.distinct() : drawn).toArray();
        });
        return new FieldValues(byDoc, terms, kind);
    }

    private static long draw(Random random, Spread spread, int doc) {
        return switch (spread) {
            case RISING -> doc / 3;
            case NEARLY_RISING -> 1_700_000_000_000L + 1000L * doc + random.nextInt(50_000);
            case FALLING -> -doc;
            case ONE -> 7;
            case FEW -> random.nextInt(6) - 2;
            case SOME -> (long) (random.nextGaussian() * 100);
            case MANY -> 1 + random.nextInt(1_000_000);
            case AROUND_ZERO -> random.nextInt(40_000) - 20_000;
            case WIDEST_DIRECT -> doc < 2 ? doc * (Integer.MAX_VALUE - 2L) : random.nextInt(Integer.MAX_VALUE - 2);
            case ANY -> random.nextLong();
            case EXTREME -> new long[] {Long.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE}[random.nextInt(5)];
        };
    }

    private static long key(NumberKind kind, long number) {
        return switch (kind) {
            case LONG -> number;
            case DOUBLE -> NumericUtils.doubleToSortableLong((double) number * 0.01);
            case FLOAT -> NumericUtils.floatToSortableInt((float) number * 0.3f);
            case HALF_FLOAT -> number % 0x7C00;
        };
    }

    /** The term that a number stands for. */
    public static BytesRef term(long number) {
        byte[] bytes = new byte[Long.BYTES + (int) (number & 15)];
        NumericUtils.longToSortableBytes(number, bytes, 0);
        return new BytesRef(bytes);
    }
}
