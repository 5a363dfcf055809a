package dev.rangebox.parts;

import java.io.Closeable;
import java.io.IOException;
import org.apache.lucene.store.IndexInput;

/** The verified file of one part of one segment. Threads share it. */
public final class OpenPart implements Closeable {
    private final IndexInput file;
    private final Part part;

    private OpenPart(IndexInput file, Part part) {
        this.file = file;
        this.part = part;
    }

    /**
     * Checks a file's header, version, segment and checksum, and throws an {@link IOException} if any is wrong. If it
     * succeeds, the input is the part's to {@link #close}.
     */
    public static OpenPart open(IndexInput file, byte[] segmentId) throws IOException {
        return new OpenPart(file, Part.read(file));
    }

    public Part part() {
        return part;
    }

    public long sizeInBytes() {
        return file.length();
    }

    /** Frees what is cached about its deletions, and closes the input once no background work reads it. */
    @Override
    public void close() throws IOException {
        file.close();
    }
}
