package dev.rangebox.table;

import java.util.List;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/** How a key stands for a number. The ordinals are on disk. */
public enum NumberKind {
    LONG,
    DOUBLE,
    FLOAT,
    HALF_FLOAT;

    private static final List<NumberKind> ALL = List.of(values());

    /** The kind that a byte on disk names, or null. */
    static @Nullable NumberKind of(int id) {
        return id >= 0 && id < ALL.size() ? ALL.get(id) : null;
    }

    @SuppressWarnings("EnumOrdinal") // kinds are only ever appended
    int id() {
        return ordinal();
    }

    /** The number of a key. It never falls as the key rises. */
    public double decode(long key) {
        return switch (this) {
            case LONG -> (double) key;
            case DOUBLE -> NumericUtils.sortableLongToDouble(key);
            case FLOAT -> NumericUtils.sortableIntToFloat((int) key);
            case HALF_FLOAT -> Float.float16ToFloat((short) (key ^ (key >> 15 & 0x7FFF)));
        };
    }
}
