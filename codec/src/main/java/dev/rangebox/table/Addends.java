package dev.rangebox.table;

import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import org.apache.lucene.util.NumericUtils;

/**
 * Turns a column's values into whole numbers whose running sums can be subtracted with no loss.
 *
 * <p>A code has up to three addends: its number of values, and the high and the low part of their sum in fixed point.
 * Whole numbers need only the high part. Others are rounded by less than 2^-46 of their own size; a column whose sizes
 * are too far apart for that, or whose sum could overflow, has no addends for its sum.
 *
 * @param parts the addends that make up the sum: none, one or two
 * @param unit the power of two that the low part counts
 * @param partBits how many bits the high part stands above the low
 */
public record Addends(CodeBook book, NumberKind kind, int parts, int unit, int partBits) {
    /** The lane of the number of values. The parts of the sum follow. */
    public static final int COUNT = 0;

    public static final int HIGH = 1;
    public static final int LOW = 2;
    public static final int LANES = 3;

    private static final int SUM_BITS = 62;
    private static final int KEPT_BITS = 46;
    private static final int MAX_EXPONENT = 900;

    /** The addends of a column of keys. The choice is part of the format. */
    public static Addends of(CodeBook book, NumberKind kind) throws IOException {
        if (book.firstValue() == book.firstList()) {
            return new Addends(book, kind, 1, 0, 0);
        }
        double greatest = Math.max(size(book, kind, book.firstValue()), size(book, kind, book.firstList() - 1));
        int top = Math.getExponent(greatest) + 1;
        int room = SUM_BITS - PackedArray.bitsFor(book.values());
        if (kind == NumberKind.LONG) {
            return new Addends(book, kind, top <= room ? 1 : 0, 0, 0);
        }
        double least = book.leastSize(kind);
        int unit = top - 2 * room;
        boolean fits = Math.abs(top) < MAX_EXPONENT && Math.getExponent(least) - unit >= KEPT_BITS;
        return new Addends(book, kind, fits ? 2 : 0, unit, room);
    }

    private static double size(CodeBook book, NumberKind kind, int code) throws IOException {
        return Math.abs(kind.decode(book.key(code)));
    }

    /** Whether a lane is needed. Where every row has one value, the number of rows is the number of values. */
    public boolean has(int lane) {
        return lane == COUNT ? !book.isOneEach() : lane <= parts;
    }

    /** The addend of a code in a lane. */
    public long get(int lane, int code) throws IOException {
        int count = book.count(code);
        if (lane == COUNT) {
            return count;
        }
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += part(lane, book.key(book.member(code, i)));
        }
        return sum;
    }

    /** The addends of some codes in a lane that it {@link #has}. */
    public void get(int lane, int[] codes, int count, long[] numbers) throws IOException {
        if (book.firstList() < book.size()) {
            for (int i = 0; i < count; i++) {
                numbers[i] = get(lane, codes[i]);
            }
        } else if (lane == COUNT) {
            int first = book.firstValue();
            for (int i = 0; i < count; i++) {
                numbers[i] = (first - 1L - codes[i]) >>> 63;
            }
        } else {
            book.keys(codes, count, numbers);
            if (kind != NumberKind.LONG) {
                toParts(lane, numbers, count);
            }
        }
    }

    /** As {@link #part}. A column that has addends is far enough from overflow for a product to scale exactly. */
    private void toParts(int lane, long[] keys, int count) {
        double toHigh = Math.scalb(1.0, -unit - partBits);
        double toLow = Math.scalb(1.0, partBits);
        boolean isFloat = kind == NumberKind.FLOAT;
        for (int i = 0; i < count; i++) {
            double scaled = toHigh * (isFloat ? NumericUtils.sortableIntToFloat((int) keys[i]) : kind.decode(keys[i]));
            long high = (long) scaled;
            keys[i] = lane == HIGH ? high : Math.round((scaled - (double) high) * toLow);
        }
    }

    private long part(int lane, long key) {
        if (kind == NumberKind.LONG) {
            return key;
        }
        double scaled = Math.scalb(kind.decode(key), -unit - partBits);
        long high = (long) scaled;
        return lane == HIGH ? high : Math.round(Math.scalb(scaled - (double) high, partBits));
    }

    /** What a sum of one lane's addends is worth. */
    public double worth(int lane, long sum) {
        return Math.scalb((double) sum, lane == HIGH ? unit + partBits : unit);
    }
}
