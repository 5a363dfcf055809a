package dev.rangebox.parts;

import java.io.IOException;
import java.util.Comparator;
import java.util.Locale;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/** A field's doc values as a column. A {@code geo_point} is two columns, whose lists keep one order. */
public record ColumnName(String field, Half half) implements Comparable<ColumnName> {
    private static final Comparator<ColumnName> ORDER =
            Comparator.comparing(ColumnName::field).thenComparing(ColumnName::half);

    /** Which bits of a doc value are the key. */
    public enum Half {
        WHOLE,
        LATITUDE,
        LONGITUDE;

        long keyOf(long value) {
            return switch (this) {
                case WHOLE -> value;
                case LATITUDE -> value >> Integer.SIZE;
                case LONGITUDE -> (int) value;
            };
        }
    }

    /** The column of a field's whole values. */
    public static ColumnName of(String field) {
        return new ColumnName(field, Half.WHOLE);
    }

    static ColumnName read(DataInput in) throws IOException {
        return new ColumnName(in.readString(), readEnum(in, Half.class));
    }

    static <E extends Enum<E>> E readEnum(DataInput in, Class<E> type) throws IOException {
        String name = in.readString();
        try {
            return Enum.valueOf(type, name);
        } catch (IllegalArgumentException e) {
            throw new CorruptIndexException("no " + type.getSimpleName() + " is called [" + name + "]", in, e);
        }
    }

    void write(DataOutput out) throws IOException {
        out.writeString(field);
        out.writeString(half.name());
    }

    @Override
    public int compareTo(ColumnName other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return half == Half.WHOLE ? field : field + "/" + half.name().toLowerCase(Locale.ROOT);
    }
}
