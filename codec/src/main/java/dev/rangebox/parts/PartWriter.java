package dev.rangebox.parts;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.storage.Region;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IORunnable;

/**
 * Builds the file of one part of one segment, a block at a time, so that its heap does not grow with the segment.
 *
 * <p>A file is Lucene's index header with the segment's id, the {@link Part}, a {@link Region} with the {@link
 * PartBlocks} or else a {@link PointsFile}, the description of that, the 8-byte offset of the description, and Lucene's
 * footer. The files are a cache: one of another version is not read, but built again.
 */
public final class PartWriter {
    static final String CODEC = "RangeBoxPart";
    static final int VERSION = 0;

    /** The heap for buffers and for what does not grow with a block. */
    private static final int FIXED_HEAP = 1 << 19;

    private static final int FIXED_BYTES = 512;
    private static final int FIXED_NANOS = 200_000;

    /** What a part takes for each document: bytes of heap in one block, bytes of the file, and nanoseconds. */
    private record Guess(int heap, double bytes, int nanos) {
        static Guess of(Part part) {
            if (part instanceof Part.Order order) {
                return order.field() == null ? new Guess(0, 0, 0) : new Guess(32, 3, 40);
            }
            if (part instanceof Part.Counts counts) {
                int axes = counts.axes().size();
                int sums = counts.sums().size();
                return new Guess(CountsWriter.ROW_HEAP + 2 * axes, sums == 0 ? 0.3 : 1, 2 + 4 * axes + 6 * sums);
            }
            if (part instanceof Part.Points points) {
                return points.axes().size() == 2 ? new Guess(0, 22, 250) : new Guess(0, 35, 500);
            }
            return new Guess(26, 2.5, 30);
        }
    }

    private final PartSource source;
    private final Map<Part, OpenPart> built;
    private final Output out;
    private final BuildHeap heap;
    private final int maxDoc;

    private PartWriter(PartSource source, Map<Part, OpenPart> built, Output out, BuildHeap heap) {
        this.source = source;
        this.built = built;
        this.out = out;
        this.heap = heap;
        maxDoc = source.reader().maxDoc();
    }

    /**
     * Writes a whole file, footer included, and leaves it open.
     *
     * @param built open parts of the same segment, among them all that this one {@link Part#needs}
     * @param poll runs many times a second, and may pause the build or end it by throwing
     * @throws PartRefusedException if the part cannot be built
     */
    public static void write(Part part, PartSource source, Map<Part, OpenPart> built, IndexOutput file, IORunnable poll)
            throws IOException {
        if (!built.keySet().containsAll(part.needs())) {
            throw new IllegalArgumentException(part + " is built from " + part.needs() + ", not " + built.keySet());
        }
        CodecUtil.writeIndexHeader(file, CODEC, VERSION, source.segmentId(), "");
        part.write(file);
        long description = part instanceof Part.Points points
                ? PointsFile.write(points, source, file, poll)
                : writeRegion(part, source, built, file, poll);
        file.writeLong(description);
        CodecUtil.writeFooter(file);
    }

    /** Returns the offset of the description. */
    private static long writeRegion(
            Part part, PartSource source, Map<Part, OpenPart> built, IndexOutput file, IORunnable poll)
            throws IOException {
        BuildHeap heap =
                new BuildHeap(part, source, heapBytes(part, source.reader().maxDoc()) - FIXED_HEAP);
        Region region = Region.write(file, poll, out -> new PartWriter(source, built, out, heap).writeBlocks(part));
        long description = file.getFilePointer();
        region.describe(file);
        return description;
    }

    private long writeBlocks(Part part) throws IOException {
        if (part instanceof Part.Order order) {
            return writeOrder(order);
        }
        return part instanceof Part.Column column ? writeColumn(column) : writeCounts((Part.Counts) part);
    }

    private long writeOrder(Part.Order order) throws IOException {
        int blockDocs = PartBlocks.evenly(maxDoc, source.blockDocs());
        if (order.field() == null) {
            return PartBlocks.write(out, maxDoc, blockDocs, heap, (block, base, docs) -> OrderBlock.write(out));
        }
        FieldReading field = FieldReading.of(ColumnName.of(order.field()), source, out, heap);
        return PartBlocks.write(
                out,
                maxDoc,
                blockDocs,
                heap,
                (block, base, docs) -> OrderBlock.write(out, field, field.read(base, docs)));
    }

    private long writeColumn(Part.Column column) throws IOException {
        PartBlocks order = blocksOf(column.order());
        Memory memory = order.open();
        FieldReading field = FieldReading.of(column.name(), source, out, heap);
        return PartBlocks.write(out, maxDoc, order.blockDocs(), heap, (block, base, docs) -> {
            BlockValues values = field.read(base, docs);
            int[] rowOfDoc = heap.ints(docs);
            OrderBlock.read(memory, order.header(block)).map().readAll(memory, docs, rowOfDoc);
            return FlatColumn.write(out, field, values, rowOfDoc);
        });
    }

    private long writeCounts(Part.Counts counts) throws IOException {
        int blockDocs = blocksOf(counts.order()).blockDocs();
        List<PartTable> tables = PartTables.of(counts, built);
        return PartBlocks.write(
                out,
                maxDoc,
                blockDocs,
                heap,
                (block, base, docs) -> CountsWriter.write(out, counts, tables.get(block), heap));
    }

    private PartBlocks blocksOf(Part.Order order) throws IOException {
        PartBlocks blocks = Objects.requireNonNull(built.get(order)).blocks();
        Damage.check(blocks.maxDoc() == maxDoc, "a part is not of its segment's documents");
        return blocks;
    }

    /** The heap to reserve before a build. It asks {@link PartSource#tryReserve} for any more. */
    public static long heapBytes(Part part, int maxDoc) {
        if (part instanceof Part.Points points) {
            return FIXED_HEAP + PointsFile.heapBytes(points, maxDoc);
        }
        return FIXED_HEAP
                + (part instanceof Part.Counts ? CountsWriter.TABLE_HEAP : 0)
                + (long) Guess.of(part).heap * PartBlocks.evenly(maxDoc, PartSource.BLOCK_DOCS);
    }

    /** A guess at the size of the file. */
    public static long diskBytes(Part part, int maxDoc) {
        return FIXED_BYTES + (long) (Guess.of(part).bytes * maxDoc);
    }

    /** A guess at the processor time of a build. */
    public static long nanos(Part part, int maxDoc) {
        return FIXED_NANOS + (long) Guess.of(part).nanos * maxDoc;
    }
}
