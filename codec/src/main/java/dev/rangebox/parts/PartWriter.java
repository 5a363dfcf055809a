package dev.rangebox.parts;

import java.io.IOException;
import java.util.Map;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IORunnable;

/** Builds the file of one part of one segment. */
public final class PartWriter {
    private PartWriter() {}

    /**
     * Writes a whole file, footer included, and leaves it open.
     *
     * @param built open parts of the same segment, among them all that this one {@link Part#needs}
     * @param poll runs many times a second, and may pause the build or end it by throwing
     * @throws PartRefusedException if the part cannot be built
     */
    public static void write(Part part, PartSource source, Map<Part, OpenPart> built, IndexOutput file, IORunnable poll)
            throws IOException {
        throw new PartRefusedException("this build cannot write " + part);
    }

    /** The heap to reserve before a build. It asks {@link PartSource#tryReserve} for any more. */
    public static long heapBytes(Part part, int maxDoc) {
        return 24L * Math.min(maxDoc, PartSource.BLOCK_DOCS);
    }

    /** A guess at the size of the file. */
    public static long diskBytes(Part part, int maxDoc) {
        return 4L * maxDoc;
    }

    /** A guess at the processor time of a build. */
    public static long nanos(Part part, int maxDoc) {
        return 40L * maxDoc;
    }
}
