package dev.rangebox.table;

import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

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
        // The keys -1 and 0 are the two zeros.
        int positive = book.ceiling(1);
        int negative = book.ceiling(-1) - 1;
        double least = Math.min(
                positive < book.firstList() ? size(book, kind, positive) : greatest,
                negative >= book.firstValue() ? size(book, kind, negative) : greatest);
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
