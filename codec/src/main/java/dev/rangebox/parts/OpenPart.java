package dev.rangebox.parts;

import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.deletions.DeletionSeries;
import dev.rangebox.storage.Region;
import java.io.Closeable;
import java.io.IOException;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/** The verified file of one part of one segment, as {@link PartWriter} describes it. Threads share it. */
public final class OpenPart implements Closeable {
    private final IndexInput file;
    private final Part part;

    // A part has one of the two.
    private final @Nullable PartBlocks blocks;
    private final @Nullable PointsFile points;

    private @Nullable DeletionSeries<?> deleted;

    /** The owner, until it closes this, and each build over deletions that is reading it. */
    private int users = 1;

    private boolean closed;

    private OpenPart(IndexInput file, byte[] segmentId) throws IOException {
        this.file = file;
        IndexInput in = file.clone();
        in.seek(0);
        CodecUtil.checkIndexHeader(in, PartWriter.CODEC, PartWriter.VERSION, PartWriter.VERSION, segmentId, "");
        CodecUtil.checksumEntireFile(file);
        part = Part.read(in);
        in.seek(file.length() - CodecUtil.footerLength() - Long.BYTES);
        in.seek(in.readLong());
        points = part instanceof Part.Points ? PointsFile.read(file, in) : null;
        blocks = points == null ? new PartBlocks(file, Region.read(in)) : null;
    }

    /**
     * Checks a file's header, version, segment and checksum, and throws an {@link IOException} if any is wrong. If it
     * succeeds, the input is the part's to {@link #close}.
     */
    public static OpenPart open(IndexInput file, byte[] segmentId) throws IOException {
        return new OpenPart(file, segmentId);
    }

    public Part part() {
        return part;
    }

    public long sizeInBytes() {
        return file.length();
    }

    PartBlocks blocks() {
        return Objects.requireNonNull(blocks);
    }

    PointsFile points() {
        return Objects.requireNonNull(points);
    }

    /** What is cached about the deleted documents under these counts or points, or null once they are closed. */
    @SuppressWarnings("unchecked") // Each kind of part has one kind of structure.
    synchronized <T> @Nullable DeletionSeries<T> deleted(ToLongFunction<T> bytesOfStructure) {
        if (deleted == null && !closed) {
            deleted = DeletionCache.shared().newSeries(bytesOfStructure);
        }
        return (DeletionSeries<T>) deleted;
    }

    /** Keeps the file open until {@link #release}, unless it has been closed. */
    synchronized boolean tryRetain() {
        users += closed ? 0 : 1;
        return !closed;
    }

    void release() throws IOException {
        if (leave()) {
            file.close();
        }
    }

    private synchronized boolean leave() {
        return --users == 0;
    }

    /** Frees what is cached about its deletions, and closes the input once no background work reads it. */
    @Override
    public void close() throws IOException {
        DeletionSeries<?> cached;
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            cached = deleted;
            deleted = null;
        }
        if (cached != null) {
            cached.close();
        }
        release();
    }
}
