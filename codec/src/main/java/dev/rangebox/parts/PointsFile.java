package dev.rangebox.parts;

import dev.rangebox.io.Damage;
import dev.rangebox.segment.FieldEntry;
import dev.rangebox.segment.FieldWriter;
import dev.rangebox.segment.Shapes;
import dev.rangebox.segment.StandardShapes;
import dev.rangebox.segment.StoredField;
import dev.rangebox.storage.FormatVersion;
import java.io.IOException;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IORunnable;

/**
 * The content of a {@link Part.Points}: the very regions that a mapped box of the balanced profile has. Its description
 * is the {@link FormatVersion} of those, the documents of the segment, and the {@link FieldEntry}.
 */
record PointsFile(int maxDoc, StoredField field) {
    /** A search asks each block in turn, so one may have so many times the documents of a table's. */
    private static final int TABLE_BLOCKS = 4;

    /** A block takes at most one part in so many of the heap, so that two builds fit the usual circuit breaker. */
    private static final int HEAP_SHARE = 24;

    /** Writes the regions and then their description, and returns the offset of that. */
    static long write(Part.Points part, PartSource source, IndexOutput file, IORunnable poll) throws IOException {
        int maxDoc = source.reader().maxDoc();
        Shapes shapes = shapes(part, source.blockDocs());
        BuildHeap heap = new BuildHeap(part, source, 0);
        FieldEntry entry = new FieldWriter(file, /* merging= */ false, poll)
                .write(() -> new FieldsAsPoints(part.axes(), source, heap), maxDoc, axes -> shapes);
        long description = file.getFilePointer();
        file.writeVInt(FormatVersion.CURRENT);
        file.writeVInt(maxDoc);
        entry.write(file);
        return description;
    }

    private static Shapes shapes(Part.Points part, int blockDocs) {
        Shapes shapes = StandardShapes.balanced(part.axes().size());
        long fitting = Runtime.getRuntime().maxMemory()
                / HEAP_SHARE
                / FieldWriter.bytesForSlot(shapes, part.axes().size());
        return shapes.withBlocksOf((int) Math.min(fitting, (long) TABLE_BLOCKS * blockDocs));
    }

    /** The heap of a build: one block, and a bit for each document. */
    static long heapBytes(Part.Points part, int maxDoc) {
        Shapes shapes = shapes(part, PartSource.BLOCK_DOCS);
        return (long) Math.min(maxDoc, shapes.maxBlockSlots())
                        * FieldWriter.bytesForSlot(shapes, part.axes().size())
                + maxDoc / Byte.SIZE;
    }

    /** Opens the content of a file, given an input at its description. */
    static PointsFile read(IndexInput file, IndexInput description) throws IOException {
        int version = description.readVInt();
        Damage.check(version <= FormatVersion.CURRENT, "the points are of a later format");
        int maxDoc = description.readVInt();
        return new PointsFile(maxDoc, new StoredField(file, FieldEntry.read(description), file.length(), version));
    }
}
