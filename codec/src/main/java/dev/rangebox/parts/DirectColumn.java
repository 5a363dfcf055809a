package dev.rangebox.parts;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.table.NumberKind;
import java.io.IOException;

/**
 * A column of many distinct keys and no lists, in which a code is one more than its key's distance above the least. So
 * it needs no dictionary, but most codes may have no row. The constants name the fields at its {@link #KEYS}.
 */
final class DirectColumn extends FlatColumn {
    private static final int MIN = 0;

    // The keys that are nearest to zero, each zero if there is none. In floating point, the key -1 is a zero too.
    private static final int LEAST_POSITIVE = 1;
    private static final int GREATEST_NEGATIVE = 2;
    private static final int GREATEST_BELOW_MINUS_ONE = 3;

    private static final double KEY_NANOS = 0.4;

    private final long min;

    DirectColumn(Memory memory, long at) throws IOException {
        super(memory, at);
        min = memory.field(header[KEYS], MIN);
    }

    static long writeKeys(Output out, long min, long leastPositive, long greatestNegative, long greatestBelowMinusOne)
            throws IOException {
        return out.header(min, leastPositive, greatestNegative, greatestBelowMinusOne);
    }

    @Override
    public long key(int code) {
        return min + code - 1;
    }

    @Override
    public void keys(int[] codes, int count, long[] keys) {
        long base = min - 1;
        for (int i = 0; i < count; i++) {
            long code = codes[i];
            keys[i] = (base + code) & (-code >> 63);
        }
    }

    @Override
    public double keyNanos() {
        return KEY_NANOS;
    }

    @Override
    public int ceiling(long key) {
        return key <= min ? firstValue() : key > key(firstList() - 1) ? firstList() : (int) (key - min) + 1;
    }

    @Override
    public double leastSize(NumberKind kind) throws IOException {
        int negative = kind == NumberKind.LONG ? GREATEST_NEGATIVE : GREATEST_BELOW_MINUS_ONE;
        double above = kind.decode(memory.field(header[KEYS], LEAST_POSITIVE));
        double below = Math.abs(kind.decode(memory.field(header[KEYS], negative)));
        return above == 0 || below == 0 ? above + below : Math.min(above, below);
    }
}
