package dev.rangebox.aggregate;

import dev.rangebox.table.NumberKind;

/** How a key stands for a number. */
public enum Encoding {
    /** The key is the number. Sums are exact below 2^53. */
    LONG(NumberKind.LONG),
    /** As {@code NumericUtils.doubleToSortableLong} gives it. */
    DOUBLE(NumberKind.DOUBLE),
    /** As {@code NumericUtils.floatToSortableInt} gives it. */
    FLOAT(NumberKind.FLOAT),
    /** As {@code HalfFloatPoint.halfFloatToSortableShort} gives it. */
    HALF_FLOAT(NumberKind.HALF_FLOAT);

    final NumberKind kind;

    Encoding(NumberKind kind) {
        this.kind = kind;
    }

    /** The number of a key. */
    public double decode(long key) {
        return kind.decode(key);
    }
}
