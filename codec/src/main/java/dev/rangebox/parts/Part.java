package dev.rangebox.parts;

import dev.rangebox.codes.Murmur3;
import dev.rangebox.segment.BoxValue;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;
import org.jspecify.annotations.Nullable;

/** What one file of an automatic box holds for a segment. It names no segment, and equal parts have equal files. */
public sealed interface Part {
    /** The parts that must be there to build or to use this one, each after those that it needs itself. */
    List<Part> needs();

    /** The fields whose values it holds. */
    Set<String> fields();

    /** Writes what {@link #read} reads. */
    void write(DataOutput out) throws IOException;

    /** A name that is the same in every process, and has only small letters, digits and a hyphen. */
    default String id() {
        ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
        try {
            write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] all = bytes.toArrayCopy();
        Murmur3 hash = Murmur3.of(all, 0, all.length);
        return getClass().getSimpleName().toLowerCase(Locale.ROOT) + "-"
                + HexFormat.of().toHexDigits(hash.first()) + HexFormat.of().toHexDigits(hash.second());
    }

    /** Reads a part. */
    static Part read(DataInput in) throws IOException {
        byte tag = in.readByte();
        try {
            return switch (tag) {
                case Order.TAG -> Order.readBody(in);
                case Column.TAG -> new Column(Order.readBody(in), ColumnName.read(in));
                case Counts.TAG -> Counts.readBody(in);
                case Points.TAG -> new Points(readNames(in));
                default -> throw new CorruptIndexException("no part has the tag " + tag, in);
            };
        } catch (IllegalArgumentException e) {
            throw new CorruptIndexException(String.valueOf(e.getMessage()), in, e);
        }
    }

    private static List<ColumnName> readNames(DataInput in) throws IOException {
        List<ColumnName> names = new ArrayList<>();
        for (int left = in.readVInt(); left > 0; left--) {
            names.add(ColumnName.read(in));
        }
        return names;
    }

    private static void writeNames(DataOutput out, Collection<ColumnName> names) throws IOException {
        out.writeVInt(names.size());
        for (ColumnName name : names) {
            name.write(out);
        }
    }

    private static Set<String> fieldsOf(List<ColumnName> names) {
        return names.stream().map(ColumnName::field).collect(Collectors.toUnmodifiableSet());
    }

    /** The order of the rows, with the values of the field that gives it. With no field, rows are documents. */
    record Order(@Nullable String field) implements Part {
        private static final byte TAG = 0;

        private static Order readBody(DataInput in) throws IOException {
            return new Order(in.readByte() == 0 ? null : in.readString());
        }

        /** Whether a column is this order's own, and so needs no {@link Column}. */
        public boolean holds(ColumnName name) {
            return name.half() == ColumnName.Half.WHOLE && name.field().equals(field);
        }

        /** The part that has a column in this order: this one, or a {@link Column}. */
        public Part partOf(ColumnName name) {
            return holds(name) ? this : new Column(this, name);
        }

        @Override
        public List<Part> needs() {
            return List.of();
        }

        @Override
        public Set<String> fields() {
            return field == null ? Set.of() : Set.of(field);
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeByte(TAG);
            writeBody(out);
        }

        private void writeBody(DataOutput out) throws IOException {
            out.writeByte((byte) (field == null ? 0 : 1));
            if (field != null) {
                out.writeString(field);
            }
        }
    }

    /** The code of each row in one column. */
    record Column(Order order, ColumnName name) implements Part {
        private static final byte TAG = 1;

        @Override
        public List<Part> needs() {
            return List.of(order);
        }

        @Override
        public Set<String> fields() {
            return Set.of(name.field());
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeByte(TAG);
            order.writeBody(out);
            name.write(out);
        }
    }

    /**
     * Checkpoints over no, one or several axes, with the sums of some columns. It sorts both, so the order in which they
     * are given does not matter. A block in which they are not worth having has none.
     */
    record Counts(Order order, List<ColumnName> axes, Map<ColumnName, NumberKind> sums) implements Part {
        private static final byte TAG = 2;

        public Counts {
            axes = axes.stream().sorted().distinct().toList();
            sums = Collections.unmodifiableMap(new TreeMap<>(sums));
            if (Stream.concat(axes.stream(), sums.keySet().stream()).distinct().count() > CodeTable.MAX_COLUMNS) {
                throw new IllegalArgumentException("counts have at most " + CodeTable.MAX_COLUMNS + " columns");
            }
        }

        private static Counts readBody(DataInput in) throws IOException {
            Order order = Order.readBody(in);
            List<ColumnName> axes = readNames(in);
            Map<ColumnName, NumberKind> sums = new TreeMap<>();
            for (ColumnName name : readNames(in)) {
                sums.put(name, ColumnName.readEnum(in, NumberKind.class));
            }
            return new Counts(order, axes, sums);
        }

        /** Its axes, and then the other columns that it sums. */
        List<ColumnName> columns() {
            return Stream.concat(axes.stream(), sums.keySet().stream())
                    .distinct()
                    .toList();
        }

        @Override
        public List<Part> needs() {
            return Stream.concat(Stream.<Part>of(order), columns().stream().map(order::partOf))
                    .distinct()
                    .toList();
        }

        @Override
        public Set<String> fields() {
            return fieldsOf(columns());
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeByte(TAG);
            order.writeBody(out);
            writeNames(out, axes);
            writeNames(out, sums.keySet());
            for (NumberKind kind : sums.values()) {
                out.writeString(kind.name());
            }
        }
    }

    /** The 2-d tree or the 3-d grid over two or three columns of keys. */
    record Points(List<ColumnName> axes) implements Part {
        public static final int MAX_AXES = 3;

        private static final byte TAG = 3;

        public Points {
            axes = List.copyOf(axes);
            if (axes.size() < BoxValue.MIN_AXES || axes.size() > MAX_AXES) {
                throw new IllegalArgumentException("points have two or three axes, not " + axes);
            }
        }

        @Override
        public List<Part> needs() {
            return List.of();
        }

        @Override
        public Set<String> fields() {
            return fieldsOf(axes);
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeByte(TAG);
            writeNames(out, axes);
        }
    }
}
