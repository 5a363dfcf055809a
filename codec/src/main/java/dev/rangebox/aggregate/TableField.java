package dev.rangebox.aggregate;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.table.HeldRow;
import dev.rangebox.table.Row;
import dev.rangebox.table.RowValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;

/**
 * The values of one document in a box that has axes of terms, or metrics. A document has at most one such field of each
 * name, and all documents give it the same {@link Layout}.
 *
 * <p>Values are in <i>columns</i>: the axes are the columns from zero, and {@link #metric} gives those of the metrics.
 */
public final class TableField extends BinaryDocValuesField {
    /** The most metrics of a box. */
    public static final int MAX_METRICS = Row.MAX_METRICS;

    private TableField(String name, BytesRef value) {
        super(name, value);
    }

    /** The column of a metric, counted from zero. */
    public static int metric(int index) {
        if (index < 0 || index >= MAX_METRICS) {
            throw new IllegalArgumentException("a box has the metrics 0 to " + (MAX_METRICS - 1) + ", not " + index);
        }
        return Row.FIRST_METRIC + index;
    }

    /** What the columns of a box hold. */
    public static final class Layout {
        private final int axes;
        private final int termAxes;
        private final int metrics;
        private final BytesRef head;

        /**
         * A box with 2 to 8 axes.
         *
         * @param termAxes the axes that hold terms; the others hold keys
         * @param orderAxis the axis that most searches bound, such as a time, or -1 to let each segment choose
         * @param metrics the encoding of each metric
         * @param findsHits whether to write the structures of {@code RangeBoxQuery} too. A box with terms never has them
         */
        public Layout(int axes, Set<Integer> termAxes, int orderAxis, List<Encoding> metrics, boolean findsHits) {
            this.axes = BoxValue.checkAxes(axes);
            this.termAxes = termAxes.stream()
                    .mapToInt(axis -> 1 << BoxValue.checkAxis(axis, axes))
                    .sum();
            this.metrics = metrics.size();
            if (this.metrics > MAX_METRICS) {
                throw new IllegalArgumentException(
                        "a box has at most " + MAX_METRICS + " metrics, not " + metrics.size());
            }
            this.head = RowValue.head(
                    this.termAxes,
                    orderAxis == -1 ? -1 : BoxValue.checkAxis(orderAxis, axes),
                    metrics.stream().map(encoding -> encoding.kind).toList(),
                    findsHits);
        }

        /** Starts the field of one document. */
        public Builder newField(String name) {
            return new Builder(name, this);
        }
    }

    /** Gathers the values of one document. A column may have none, one or several. */
    public static final class Builder {
        private static final int USUAL_BYTES = 64;

        private final String name;
        private final Layout layout;
        private final HeldRow row = new HeldRow();

        private Builder(String name, Layout layout) {
            this.name = name;
            this.layout = layout;
        }

        /** Adds a key to an axis of keys or to a metric. Keys keep their order, and may repeat. */
        public Builder add(int column, long key) {
            boolean metric = column >= Row.FIRST_METRIC && column < Row.FIRST_METRIC + layout.metrics;
            if (!metric && holdsTerms(column)) {
                throw new IllegalArgumentException("axis " + column + " holds terms, not keys");
            }
            row.add(column, key);
            return this;
        }

        /** Adds a term, which must not change before {@link #build}, to an axis of terms. Repeats count once. */
        public Builder add(int axis, BytesRef term) {
            if (!holdsTerms(axis)) {
                throw new IllegalArgumentException("axis " + axis + " holds keys, not terms");
            }
            row.add(axis, term);
            return this;
        }

        private boolean holdsTerms(int axis) {
            return (layout.termAxes >>> BoxValue.checkAxis(axis, layout.axes) & 1) != 0;
        }

        /** The field, with the values added so far. */
        public TableField build() {
            row.sortTerms();
            BytesRefBuilder value = new BytesRefBuilder();
            value.growNoCopy(USUAL_BYTES);
            try {
                RowValue.encode(layout.head, layout.axes, row, value);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new TableField(name, value.get());
        }
    }
}
