package dev.rangebox.aggregate;

import dev.rangebox.search.RangeBoxField;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;

/** Random documents of one box. A term is a number written with a fixed width, so both kinds share an order. */
final class RandomRows {
    private enum Spread {
        TIME,
        NEARLY_TIME,
        ONE,
        FEW,
        SOME,
        MANY,
        EXTREME
    }

    final int axes;
    final Set<Integer> termAxes = new HashSet<>();
    final List<Encoding> metrics = new ArrayList<>();

    /** For each document and column, the keys. Null for a document without the field. */
    final List<long[][]> docs = new ArrayList<>();

    private final Random random;
    private final Spread[] spreads = new Spread[16];
    private final double[] gaps = new double[16];
    private final double[] lists = new double[16];
    private final TableField.Layout layout;

    RandomRows(Random random, int size) {
        this.random = random;
        axes = 2 + random.nextInt(random.nextInt(4) == 0 ? 7 : 3);
        boolean plain = random.nextInt(3) == 0;
        for (int axis = 0; axis < axes && !plain; axis++) {
            if (random.nextInt(3) == 0) {
                termAxes.add(axis);
            }
        }
        for (int left = plain ? 0 : random.nextInt(3); left > 0; left--) {
            metrics.add(List.of(Encoding.LONG, Encoding.DOUBLE, Encoding.FLOAT).get(random.nextInt(3)));
        }
        for (int column = 0; column < spreads.length; column++) {
            spreads[column] = random.nextBoolean() ? Spread.FEW : Spread.values()[random.nextInt(7)];
            gaps[column] = random.nextInt(3) == 0 ? random.nextDouble() * random.nextDouble() : 0;
            lists[column] = random.nextInt(4) == 0 ? random.nextDouble() / 5 : 0;
        }
        spreads[0] = Spread.values()[random.nextInt(2)];
        layout = plain
                ? null
                : new TableField.Layout(axes, termAxes, random.nextInt(3) - 1, metrics, random.nextBoolean());
        double absent = random.nextInt(4) == 0 ? random.nextDouble() : 0;
        for (int doc = 0; doc < size; doc++) {
            long[][] keys = new long[16][0];
            for (int column : columns()) {
                int count = random.nextDouble() < gaps[column] ? 0 : random.nextDouble() < lists[column] ? 3 : 1;
                int at = doc;
                LongStream drawn = LongStream.range(0, count).map(i -> key(column, at));
                keys[column] = (termAxes.contains(column) ? drawn.distinct() : drawn).toArray();
            }
            docs.add(random.nextDouble() < absent ? null : keys);
        }
    }

    int[] columns() {
        return IntStream.concat(
                        IntStream.range(0, axes),
                        IntStream.range(0, metrics.size()).map(TableField::metric))
                .toArray();
    }

    Encoding encoding(int column) {
        return column < axes ? Encoding.LONG : metrics.get(column - TableField.metric(0));
    }

    long key(int column, int doc) {
        long key = switch (spreads[column]) {
            case TIME -> doc / 3;
            case NEARLY_TIME -> doc + random.nextInt(50);
            case ONE -> 7;
            case FEW -> random.nextInt(6) - 2;
            case SOME -> (long) (random.nextGaussian() * 30);
            case MANY -> random.nextInt(1_000_000);
            case EXTREME -> new long[] {Long.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE}[random.nextInt(5)];
        };
        return switch (encoding(column)) {
            case DOUBLE -> NumericUtils.doubleToSortableLong(key * 0.01);
            case FLOAT -> NumericUtils.floatToSortableInt(key * 0.3f);
            default -> key;
        };
    }

    static BytesRef term(long key) {
        byte[] bytes = new byte[Long.BYTES];
        NumericUtils.longToSortableBytes(key, bytes, 0);
        return new BytesRef(bytes);
    }

    BinaryDocValuesField field(long[][] keys) {
        if (layout == null) {
            RangeBoxField.Builder point = RangeBoxField.builder("box", axes);
            IntStream.range(0, axes).forEach(axis -> LongStream.of(keys[axis]).forEach(key -> point.add(axis, key)));
            return point.build();
        }
        TableField.Builder row = layout.newField("box");
        for (int column : columns()) {
            for (long key : keys[column]) {
                if (termAxes.contains(column)) {
                    row.add(column, term(key));
                } else {
                    row.add(column, key);
                }
            }
        }
        return row.build();
    }
}
