package dev.rangebox.testing;

import dev.rangebox.io.MappedMemory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.OutputStreamDataOutput;
import org.apache.lucene.util.IOFunction;

/** A structure that has been written, and memory over it that counts each read as one probe. */
public final class Written extends CountingMemory {
    private final long header;
    private final long length;

    private Written(MemorySegment segment, long header) {
        super(new MappedMemory(segment));
        this.header = header;
        this.length = segment.byteSize() - Output.PADDING;
    }

    /** Writes to the heap. */
    public static Written of(IOFunction<Output, Long> writer) throws IOException {
        ByteBuffersDataOutput sink = new ByteBuffersDataOutput();
        Output out = new Output(sink, () -> {});
        long header = writer.apply(out);
        out.finish();
        return new Written(MemorySegment.ofArray(sink.toArrayCopy()), header);
    }

    /** Writes to a file, which stays mapped while the arena is open. */
    public static Written inFile(Path file, Arena arena, IOFunction<Output, Long> writer) throws IOException {
        long header;
        try (OutputStreamDataOutput sink = new OutputStreamDataOutput(Files.newOutputStream(file))) {
            Output out = new Output(sink, () -> {});
            header = writer.apply(out);
            out.finish();
        }
        try (FileChannel channel = FileChannel.open(file)) {
            return new Written(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena), header);
        }
    }

    public long header() {
        return header;
    }

    public long length() {
        return length;
    }
}
