package dev.rangebox.table;

import dev.rangebox.storage.HeapBudget;
import dev.rangebox.storage.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IORunnable;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tables of one field of one segment, block after block. A block ends when its rows and its distinct values
 * fill the heap that this writer may take, so a field with millions of terms only makes more blocks.
 */
public final class TableWriter {
    /** Below so many documents, scanning the ranks is as quick as any checkpoint. */
    private static final int MIN_SPARE_DOCS = 8192;

    /** The heap that a merge asks for, for each row's share of the distinct values. */
    private static final int DISTINCT_HEAP = 32;

    private static final long MIN_HEAP = 1 << 20;
    private static final int POLL_MASK = (1 << 12) - 1;

    private final IndexOutput data;
    private final boolean merging;
    private final IORunnable abortCheck;
    private final int maxRows;
    private final RowValue value = new RowValue();
    private final int[] documentsWith = new int[Row.COLUMNS];
    private int documents;
    private int oddDocuments;
    private boolean withPoints = true;

    /** A writer for one field, which runs {@code abortCheck} many times a second. */
    public TableWriter(IndexOutput data, boolean merging, IORunnable abortCheck, int maxRows) {
        this.data = data;
        this.merging = merging;
        this.abortCheck = abortCheck;
        this.maxRows = maxRows;
    }

    /**
     * Writes the tables if the first value has terms or metrics. For plain points it writes them only if {@code spares}
     * are wanted and the first block is small. Returns null if it wrote nothing.
     */
    public @Nullable TableEntry write(BinaryDocValues values, int maxDoc, boolean spares) throws IOException {
        if (values.nextDoc() == DocIdSetIterator.NO_MORE_DOCS || !value.parse(values.binaryValue())) {
            return null;
        }
        boolean spare = value.head().length == 0;
        if (spare && (!spares || maxDoc < Math.min(maxRows, MIN_SPARE_DOCS) || 2 * values.cost() < maxDoc)) {
            return null;
        }
        int axes = value.axes();
        long forRow = (long) TableBuilder.heapForRow(axes + value.metrics()) + DISTINCT_HEAP;
        long wanted = Math.max(MIN_HEAP, forRow * Math.min(maxDoc, maxRows));
        try (HeapBudget.Lease lease = merging ? HeapBudget.SHARED.take(wanted, abortCheck) : null) {
            long heap = lease == null ? HeapBudget.SHARED.total() : lease.bytes();
            IORunnable poll = () -> {
                abortCheck.run();
                if (lease != null) {
                    lease.showProgress();
                }
            };
            List<Region> regions = new ArrayList<>();
            for (int base = 0; base < maxDoc; ) {
                TableBuilder block = new TableBuilder(axes);
                boolean onTrial = spare && base == 0;
                int rows = fill(block, values, base, Math.min(maxRows, maxDoc - base), heap, onTrial, poll);
                if (rows < 0) {
                    return null;
                }
                block.seal(rows);
                if (onTrial && !block.isSmall()) {
                    return null;
                }
                Arrays.setAll(documentsWith, column -> documentsWith[column] + block.documentsWith(column));
                regions.add(Region.write(data, poll, out -> block.write(out, spare)));
                base += rows;
            }
            List<Integer> with = Arrays.stream(documentsWith).boxed().toList();
            return new TableEntry(documents, oddDocuments, axes, with, regions);
        }
    }

    /** Whether every value that was written wants the range structures too. */
    public boolean wantsPoints() {
        return withPoints;
    }

    /** Returns how many documents the block took, or -1 if it failed its trial. */
    private int fill(
            TableBuilder block, BinaryDocValues values, int base, int most, long heap, boolean onTrial, IORunnable poll)
            throws IOException {
        for (int seen = 1; values.docID() - base < most; values.nextDoc(), seen++) {
            int doc = values.docID() - base;
            if (doc > 0 && block.heap(doc + 1) > heap) {
                return endWithin(block, doc, heap);
            }
            BytesRef encoded = values.binaryValue();
            if (value.parse(encoded) && block.add(doc, value)) {
                withPoints &= value.wantsPoints();
            } else {
                block.addOdd(doc, encoded);
                oddDocuments++;
            }
            documents++;
            if ((seen & POLL_MASK) == 0) {
                poll.run();
                if (onTrial && block.promisesToBeLarge(seen)) {
                    return -1;
                }
            }
        }
        return endWithin(block, most, heap);
    }

    /** Documents with no value are rows too, so a long gap may have to be cut. */
    private static int endWithin(TableBuilder block, int docs, long heap) {
        long forRow = block.heap(1) - block.heap(0);
        return (int) Math.min(docs, Math.max(block.documentsSeen(), Math.max(1, (heap - block.heap(0)) / forRow)));
    }
}
