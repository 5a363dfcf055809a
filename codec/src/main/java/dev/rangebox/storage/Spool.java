package dev.rangebox.storage;

import java.io.IOException;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A data file that keeps a throttled merge from holding up the others.
 *
 * <p>A merge scheduler slows the writes to a merge's files, but not those to temporary ones. Once another merge waits for
 * the {@link HeapBudget} that the writing thread holds, the bytes go to a temporary file. They move on, at the scheduler's
 * pace, with the first write after the heap is given back.
 */
public final class Spool extends IndexOutput {
    private final IndexOutput file;
    private final Directory directory;
    private final String segment;
    private final IOContext context;
    private final HeapBudget budget;
    private @Nullable IndexOutput detour;

    /** Writes to {@code file}, and closes it. */
    public Spool(IndexOutput file, SegmentWriteState state) {
        this(file, state.directory, state.segmentInfo.name, state.context, HeapBudget.SHARED);
    }

    Spool(IndexOutput file, Directory directory, String segment, IOContext context, HeapBudget budget) {
        super(file.toString(), file.getName());
        this.file = file;
        this.directory = directory;
        this.segment = segment;
        this.context = context;
        this.budget = budget;
    }

    private IndexOutput target() throws IOException {
        if (detour == null && budget.isAwaited() && budget.isHeldByCaller()) {
            detour = directory.createTempOutput(segment, "range_box", context);
        } else if (detour != null && !budget.isHeldByCaller()) {
            drain();
        }
        return detour == null ? file : detour;
    }

    private void drain() throws IOException {
        IndexOutput spooled = detour;
        if (spooled == null) {
            return;
        }
        detour = null;
        long length = spooled.getFilePointer();
        try {
            try (spooled) {
                CodecUtil.writeFooter(spooled);
            }
            try (ChecksumIndexInput in = directory.openChecksumInput(spooled.getName())) {
                file.copyBytes(in, length);
                CodecUtil.checkFooter(in);
            }
        } finally {
            IOUtils.deleteFilesIgnoringExceptions(directory, spooled.getName());
        }
    }

    @Override
    public void writeByte(byte value) throws IOException {
        target().writeByte(value);
    }

    @Override
    public void writeBytes(byte[] bytes, int offset, int length) throws IOException {
        target().writeBytes(bytes, offset, length);
    }

    @Override
    public long getFilePointer() {
        return file.getFilePointer() + (detour == null ? 0 : detour.getFilePointer());
    }

    @Override
    public long getChecksum() throws IOException {
        drain();
        return file.getChecksum();
    }

    /** A finished file has had its checksum taken, so bytes that are still spooled belong to a write that failed. */
    @Override
    public void close() throws IOException {
        if (detour != null) {
            IOUtils.closeWhileHandlingException(detour);
            IOUtils.deleteFilesIgnoringExceptions(directory, detour.getName());
            detour = null;
        }
        file.close();
    }
}
