package dev.rangebox.it;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** The field types that a box takes and the test distribution has, each with values from its whole range. */
enum ValueType {
    LONG(at -> at == 0 ? Long.MIN_VALUE : (long) ((at - 0.5) * 0x1p64)),
    INTEGER(at -> (int) ((at - 0.5) * 0x1p32)),
    SHORT(at -> Math.min(Short.MAX_VALUE, (int) ((at - 0.5) * 0x1p16))),
    BYTE(at -> Math.min(Byte.MAX_VALUE, (int) ((at - 0.5) * 0x1p8))),
    DOUBLE(at -> spread(at, Double.MAX_VALUE)),
    FLOAT(at -> spread(at, 3e38)),
    HALF_FLOAT(at -> spread(at, 65_000)),
    DATE(at -> Instant.ofEpochMilli((long) ((at - 0.25) * 4e12)).toString()),
    DATE_NANOS(at -> Instant.EPOCH.plusNanos((long) (at * 4e18) + 1).toString()),
    /** Its values are latitudes; twice a latitude is a longitude. */
    GEO_POINT(at -> (at - 0.5) * 180);

    /** The types that take one axis. */
    static final List<ValueType> SCALARS =
            List.of(values()).stream().filter(type -> type != GEO_POINT).toList();

    @SuppressWarnings("ImmutableEnumChecker") // The functions are pure.
    private final DoubleFunction<Object> values;

    ValueType(DoubleFunction<Object> values) {
        this.values = values;
    }

    /** The value at a position from 0 to 1, never less than the value at a lower one. */
    Object valueAt(double position) {
        return values.apply(position);
    }

    String mappingName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The extremes at the ends, zero in the middle, and all magnitudes between. */
    private static double spread(double position, double largest) {
        double signed = 2 * position - 1;
        return Math.copySign(Math.min(largest, Math.pow(largest, Math.abs(signed)) - 1), signed);
    }
}
