package dev.rangebox.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Brings bytes into the processor's caches before a search reads them. It changes no answer, and belongs to one thread.
 *
 * <p>A search mostly waits for one cache miss after another. Java has no instruction to prefetch, but the reads of a loop
 * that does nothing else do not depend on each other, so the processor waits for about ten of them at once. Only mapped
 * memory is read: any other would go to its store.
 */
public final class Loads {
    private static final int LINE = 64;
    private static final int BATCH = 32;

    private final MappedMemory[] memories = new MappedMemory[BATCH];
    private final long[] addresses = new long[BATCH];
    private int size;

    /** Depends on every byte that was read, so that the compiler keeps the reads. */
    @SuppressWarnings("UnusedVariable")
    private int sum;

    /** A search that can stop wherever it would wait for memory. */
    public interface Search {
        /** Goes on with the bytes that it last asked for, and asks for the next. Returns false once it has ended. */
        boolean step(Loads loads) throws IOException;
    }

    /** Runs searches to their end, a step of each in turn, so that their cache misses overlap. */
    public void interleave(List<? extends Search> searches) throws IOException {
        List<Search> running = new ArrayList<>(searches);
        for (int left = running.size(); left > 0; ) {
            int kept = 0;
            for (int i = 0; i < left; i++) {
                Search search = running.get(i);
                if (search.step(this)) {
                    running.set(kept++, search);
                }
            }
            left = kept;
            run();
        }
    }

    /** Asks for the cache line of an address. */
    public void add(Memory memory, long at) {
        if (memory instanceof MappedMemory mapped) {
            if (size == BATCH) {
                run();
            }
            memories[size] = mapped;
            addresses[size++] = at;
        }
    }

    /** Asks for the cache lines of so many bytes. */
    public void add(Memory memory, long at, long bytes) {
        if (memory instanceof MappedMemory) {
            for (long line = at & -LINE; line < at + bytes; line += LINE) {
                add(memory, line);
            }
        }
    }

    /** Reads all that has been asked for. */
    public void run() {
        int read = 0;
        for (int i = 0; i < size; i++) {
            read += memories[i].getByte(addresses[i]);
        }
        sum += read;
        size = 0;
    }
}
