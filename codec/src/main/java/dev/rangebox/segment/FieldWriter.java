package dev.rangebox.segment;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.rangebox.io.Output;
import dev.rangebox.storage.HeapBudget;
import dev.rangebox.storage.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes one field of one segment: the slot map, and then block after block.
 *
 * <p>It holds one bit a document and one block, which is cut to fit a quarter of the heap. Merges share that quarter.
 * A flush does not wait for it, since the indexing buffer already bounds its size and indexing would stall.
 */
public final class FieldWriter {
    private static final int ABORT_CHECK_MASK = (1 << 14) - 1;

    private final IndexOutput data;
    private final IORunnable abortCheck;
    private final boolean merging;
    private final BoxValue value = new BoxValue();
    private HeapBudget.@Nullable Lease lease;
    private int axes;
    private int[] documentsWithAxis = new int[0];
    private int overflowDocuments;

    /** A writer for one field, which runs {@code abortCheck} many times a second. */
    public FieldWriter(IndexOutput data, boolean merging, IORunnable abortCheck) {
        this.data = data;
        this.merging = merging;
        this.abortCheck = abortCheck;
    }

    /** The most heap that a block takes for each slot. */
    public static int bytesForSlot(Shapes shapes, int axes) {
        return BlockWriter.bytesForSlot(shapes, axes);
    }

    /** Reads the values twice, and writes them in the shapes for their number of axes. */
    public FieldEntry write(IOSupplier<BinaryDocValues> source, int maxDoc, IntFunction<Shapes> shapesForAxes)
            throws IOException {
        FixedBitSet docs = survey(source.get(), maxDoc);
        int documents = docs.cardinality();
        boolean sparse = SlotMap.isSparse(documents, maxDoc);
        int slots = sparse ? documents : maxDoc;
        List<Region> regions = new ArrayList<>();
        regions.add(Region.write(data, abortCheck, out -> SlotMap.write(out, docs, documents)));

        Shapes shapes = shapesForAxes.apply(Math.max(axes, BoxValue.MIN_AXES));
        int blockSlots = blockSlots(slots, shapes, HeapBudget.SHARED.total());
        long heap = merging ? (long) Math.min(slots, blockSlots) * BlockWriter.bytesForSlot(shapes, axes) : 0;
        try (HeapBudget.Lease taken = merging ? HeapBudget.SHARED.take(heap, abortCheck) : null) {
            lease = taken;
            if (taken != null && taken.bytes() < heap) {
                blockSlots = blockSlots(slots, shapes, taken.bytes());
            }
            BinaryDocValues values = source.get();
            values.nextDoc();
            for (int left = slots; left > 0; left -= blockSlots) {
                int base = slots - left;
                int size = Math.min(left, blockSlots);
                regions.add(Region.write(data, this::poll, out -> writeBlock(out, shapes, values, base, size, sparse)));
            }
        }
        List<Integer> withAxis = Arrays.stream(documentsWithAxis).boxed().toList();
        return new FieldEntry(documents, overflowDocuments, withAxis, slots, blockSlots, regions);
    }

    /** Finds the documents that have a value. The first box value sets the number of axes. */
    private FixedBitSet survey(BinaryDocValues values, int maxDoc) throws IOException {
        FixedBitSet docs = new FixedBitSet(maxDoc);
        for (int seen = 0, doc = values.nextDoc(); doc != NO_MORE_DOCS; doc = values.nextDoc()) {
            docs.set(doc);
            if (axes == 0 && value.parse(values.binaryValue())) {
                axes = value.axes();
                documentsWithAxis = new int[axes];
            }
            pollAbort(++seen);
        }
        return docs;
    }

    /** The size of as few equal blocks as fit so many bytes of heap. */
    private int blockSlots(int slots, Shapes shapes, long heap) {
        long fitting = Math.min(shapes.maxBlockSlots(), heap / BlockWriter.bytesForSlot(shapes, axes));
        int zones = Math.max(1, Math.ceilDiv(slots, Block.ZONE));
        int blocks = Math.ceilDiv(zones, (int) Math.max(1, fitting / Block.ZONE));
        return Math.ceilDiv(zones, blocks) * Block.ZONE;
    }

    private long writeBlock(Output out, Shapes shapes, BinaryDocValues values, int base, int size, boolean sparse)
            throws IOException {
        BlockWriter block = new BlockWriter(out, shapes, axes, size);
        for (int seen = 0; values.docID() != NO_MORE_DOCS; values.nextDoc()) {
            int slot = sparse ? seen : values.docID() - base;
            if (slot >= size) {
                break;
            }
            add(block, slot, values.binaryValue());
            pollAbort(++seen);
        }
        return block.finish();
    }

    private void add(BlockWriter block, int slot, BytesRef encoded) throws IOException {
        boolean isBox = value.parse(encoded) && value.axes() == axes;
        for (int axis = 0; isBox && axis < axes; axis++) {
            documentsWithAxis[axis] += Math.min(1, value.count(axis));
        }
        if (isBox && value.isPoint()) {
            block.addPoint(slot, value);
        } else {
            block.addToOverflow(slot, encoded);
            overflowDocuments++;
        }
    }

    private void pollAbort(int seen) throws IOException {
        if ((seen & ABORT_CHECK_MASK) == 0) {
            poll();
        }
    }

    private void poll() throws IOException {
        abortCheck.run();
        if (lease != null) {
            lease.showProgress();
        }
    }
}
