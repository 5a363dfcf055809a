package dev.rangebox.offline;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a key stands for. Keys are signed longs in the order of their values, but only within one kind: two indices may
 * map a field differently. Dates of either resolution are worth their milliseconds since the epoch.
 */
public enum KeyKind {
    INTEGER,
    DATE,
    /** The key is the value less 2^63. */
    UNSIGNED,
    /** The key is in nanoseconds. */
    DATE_NANOS,
    /** As {@link #DOUBLE}, but printed with the digits of a float. */
    FLOAT,
    /** The key is the double's sortable bits. */
    DOUBLE;

    /** The decimal places that nanoseconds add to milliseconds. */
    public static final int NANO_PLACES = 6;

    private static final BigDecimal TWO_TO_63 = new BigDecimal(BigInteger.ONE.shiftLeft(63));

    public boolean isFloating() {
        return this == FLOAT || this == DOUBLE;
    }

    /** Whether equal keys of the two kinds stand for equal values. */
    boolean sharesKeysWith(KeyKind other) {
        return switch (this) {
            case INTEGER, DATE -> other == INTEGER || other == DATE;
            case FLOAT, DOUBLE -> other.isFloating();
            case UNSIGNED, DATE_NANOS -> other == this;
        };
    }

    BigDecimal exact(long key) {
        return switch (this) {
            case INTEGER, DATE -> BigDecimal.valueOf(key);
            case UNSIGNED -> BigDecimal.valueOf(key).add(TWO_TO_63);
            case DATE_NANOS -> BigDecimal.valueOf(key, NANO_PLACES);
            case FLOAT, DOUBLE -> new BigDecimal(NumericUtils.sortableLongToDouble(key));
        };
    }

    /** The value to within two units in the last place. */
    double approximate(long key) {
        return switch (this) {
            case INTEGER, DATE -> (double) key;
            case UNSIGNED -> key < 0 ? (double) (key ^ Long.MIN_VALUE) : (double) key + 0x1p63;
            case DATE_NANOS -> (double) key / 1e6;
            case FLOAT, DOUBLE -> NumericUtils.sortableLongToDouble(key);
        };
    }

    /** Compares two values exactly, whatever their kinds. */
    int compare(long key, KeyKind otherKind, long otherKey) {
        if (sharesKeysWith(otherKind)) {
            return Long.compare(key, otherKey);
        }
        double a = approximate(key);
        double b = otherKind.approximate(otherKey);
        if (Math.abs(a - b) > 4 * (Math.ulp(a) + Math.ulp(b))) {
            return a < b ? -1 : 1;
        }
        return exact(key).compareTo(otherKind.exact(otherKey));
    }

    /** The value as a response shows it. */
    Number number(long key) {
        if (this == FLOAT) {
            return (float) approximate(key);
        }
        return this == DOUBLE ? (Number) approximate(key) : narrow(exact(key));
    }

    /** The moment that a date stands for, or null for a number. */
    @Nullable
    Instant instant(long key) {
        if (this != DATE && this != DATE_NANOS) {
            return null;
        }
        return this == DATE ? Instant.ofEpochMilli(key) : Instant.EPOCH.plusNanos(key);
    }

    /** The same number as a Long, a BigInteger or, if it has a fraction, a BigDecimal. */
    static Number narrow(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        if (stripped.scale() > 0) {
            return stripped;
        }
        BigInteger whole = stripped.toBigInteger();
        return whole.bitLength() < Long.SIZE ? (Number) whole.longValue() : whole;
    }
}
