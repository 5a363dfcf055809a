package dev.rangebox.plan;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.segment.BlockRanks;
import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Pass;
import dev.rangebox.summary.Router;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.HeldRow;
import dev.rangebox.table.Row;
import dev.rangebox.table.RowValue;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Documents whose values in a box field are decoded one by one.
 *
 * @param beside points whose tables are read too, so that only their overflow lists and the documents without a slot
 *     are left; or null for all documents
 */
record ValueFeed(
        TableSegment source, Criterion filter, @Nullable BoxValues beside) implements DocumentFeed {
    @Override
    public double hits() {
        return beside == null ? source.reader().maxDoc() : source.overflowDocuments();
    }

    @Override
    public double candidates() {
        return hits();
    }

    @Override
    public Object owner() {
        return source;
    }

    @Override
    public double nanos(Pass pass) {
        double each = pass.documentNanos() + OfTables.VALUE * BoxValue.MAX_AXES + OfTables.CONDITION * filter.weight();
        return hits() * each + (countsSlotless() ? source.reader().maxDoc() * OfTables.DELETION : 0);
    }

    private boolean countsSlotless() {
        return beside != null && beside.isSparse() && filter.acceptsEmpty();
    }

    @Override
    public long read(Pass pass, Criterion narrowing, Router router, Meter meter) throws IOException {
        Reading reading = new Reading(Criterion.and(List.of(filter, narrowing)), router);
        if (beside == null) {
            reading.addAll(meter);
        } else {
            reading.addBeside(beside);
        }
        return reading.added;
    }

    private final class Reading {
        private final Criterion wanted;
        private final Router router;
        private final Leaders.Origin origin = new Leaders.Origin(source.number(), null);
        private final @Nullable Bits live = source.reader().getLiveDocs();
        private final RowValue value = new RowValue();
        private final Row empty = new HeldRow();
        private long added;

        Reading(Criterion wanted, Router router) {
            this.wanted = wanted;
            this.router = router;
        }

        void addAll(Meter meter) throws IOException {
            BinaryDocValues values = DocValues.getBinary(source.reader(), Objects.requireNonNull(source.field));
            for (int doc = 0; doc < source.reader().maxDoc(); doc++) {
                if (doc % CodeColumn.ZONE == 0) {
                    meter.proceed(0);
                }
                if (isLive(doc)) {
                    add(values.advanceExact(doc) ? parse(values.binaryValue()) : empty, 1, doc);
                }
            }
        }

        void addBeside(BoxValues points) throws IOException {
            for (BlockRanks block : BlockRanks.of(points)) {
                block.forEachOverflow((slot, encoded) -> {
                    int doc = points.docOf(slot);
                    if (isLive(doc)) {
                        add(parse(encoded), 1, doc);
                    }
                });
            }
            if (countsSlotless()) {
                int without = source.reader().numDocs();
                for (int slot = 0; slot < points.entry().slots(); slot++) {
                    without -= isLive(points.docOf(slot)) ? 1 : 0;
                }
                add(empty, without, -1);
            }
        }

        private boolean isLive(int doc) {
            return live == null || live.get(doc);
        }

        private Row parse(BytesRef encoded) {
            if (!value.parse(encoded)) {
                throw new IllegalArgumentException(
                        "field [" + source.field + "] holds a value that is neither a RangeBoxField nor a TableField");
            }
            return value;
        }

        private void add(Row row, int copies, int doc) throws IOException {
            if (copies > 0 && wanted.accepts(row)) {
                router.addDocument(row, copies, origin, doc);
                added += copies;
            }
        }
    }
}
