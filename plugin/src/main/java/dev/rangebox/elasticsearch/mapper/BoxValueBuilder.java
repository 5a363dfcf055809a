package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.aggregate.TableField;
import dev.rangebox.search.RangeBoxField;
import java.util.Objects;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Gathers one document's values for a box, in the Lucene field of that kind of box. */
final class BoxValueBuilder {
    private final RangeBoxField.@Nullable Builder point;
    private final TableField.@Nullable Builder row;
    private long bytes;

    BoxValueBuilder(BoxLayout box) {
        row = box.table() == null ? null : box.table().newField(box.field());
        point = row == null ? RangeBoxField.builder(box.field(), box.axes()) : null;
    }

    /** Adds a key. The two of a place go to its two axes, one after the other. */
    void add(int column, long key) {
        bytes += Long.BYTES;
        if (row != null) {
            row.add(column, key);
        } else {
            Objects.requireNonNull(point).add(column, key);
        }
    }

    void add(int axis, BytesRef term) {
        bytes += Integer.BYTES + term.length;
        Objects.requireNonNull(row).add(axis, term);
    }

    /** About how long the value is so far. */
    long bytes() {
        return bytes;
    }

    BinaryDocValuesField build() {
        return row != null ? row.build() : Objects.requireNonNull(point).build();
    }
}
