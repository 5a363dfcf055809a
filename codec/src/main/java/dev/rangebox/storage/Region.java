package dev.rangebox.storage;

import dev.rangebox.io.Output;
import java.io.IOException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IORunnable;

/**
 * A part of the data file whose addresses count from its own start.
 *
 * @param header the address within it of the structure that it holds
 */
public record Region(long offset, long length, long header) {
    private static final int ALIGNMENT = 64;

    /** Appends a region with what {@code content} writes; that returns the header. */
    public static Region write(IndexOutput data, IORunnable abortCheck, IOFunction<Output, Long> content)
            throws IOException {
        long offset = data.alignFilePointer(ALIGNMENT);
        Output out = new Output(data, abortCheck);
        long header = content.apply(out);
        return new Region(offset, out.finish(), header);
    }

    public static Region read(DataInput meta) throws IOException {
        return new Region(meta.readVLong(), meta.readVLong(), meta.readVLong());
    }

    public void describe(DataOutput meta) throws IOException {
        meta.writeVLong(offset);
        meta.writeVLong(length);
        meta.writeVLong(header);
    }
}
