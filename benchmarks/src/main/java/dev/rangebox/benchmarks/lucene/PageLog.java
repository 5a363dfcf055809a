package dev.rangebox.benchmarks.lucene;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;

/**
 * Records the pages of the files that are read. A box reads a store that is not mapped in pieces of its own, which may
 * straddle two pages, so its count is a little above what a mapping would touch.
 */
final class PageLog {
    private static final int PAGE_SHIFT = 12;

    /** Linux reads 32 pages around a fault. */
    private static final int WINDOW_SHIFT = 5;

    private static final int FILE_SHIFT = 40;

    private final Set<Long> pages = new HashSet<>();
    private final Set<Long> requested = new HashSet<>();
    private final Set<Long> windows = new HashSet<>();

    /** The requested pages that nothing has waited for yet. */
    private final Set<Long> pending = new HashSet<>();

    private int batches;
    private long files;
    private long lastPage = -1;

    void clear() {
        List.of(pages, requested, windows, pending).forEach(Set::clear);
        batches = 0;
        lastPage = -1;
    }

    /** The distinct pages of 4 kB that were read since this was cleared. */
    int pages() {
        return pages.size();
    }

    /** The waits for the disk: one for each window of 128 kB that a fault fetches, and one for each batch of prefetches. */
    int waits() {
        return windows.size() + batches;
    }

    private void read(long page) {
        pages.add(page);
        if (pending.contains(page)) {
            batches++;
            pending.clear();
        } else if (!requested.contains(page)) {
            windows.add(page >>> WINDOW_SHIFT);
        }
    }

    Directory watch(Directory directory) {
        return new FilterDirectory(directory) {
            @Override
            public IndexInput openInput(String name, IOContext context) throws IOException {
                return new Watched(in.openInput(name, context), files++ << FILE_SHIFT);
            }
        };
    }

    /** Not a filter, which a reader may look through. */
    private final class Watched extends IndexInput {
        private final IndexInput in;
        private final long start;

        Watched(IndexInput in, long start) {
            super(in.toString());
            this.in = in;
            this.start = start;
        }

        private void note(int length) {
            long at = start + in.getFilePointer();
            for (long page = at >>> PAGE_SHIFT; length > 0 && page <= (at + length - 1) >>> PAGE_SHIFT; page++) {
                if (page != lastPage) {
                    read(page);
                    lastPage = page;
                }
            }
        }

        @Override
        public void prefetch(long offset, long length) {
            long at = start + offset;
            for (long page = at >>> PAGE_SHIFT; page <= (at + length - 1) >>> PAGE_SHIFT; page++) {
                if (!pages.contains(page) && !windows.contains(page >>> WINDOW_SHIFT) && requested.add(page)) {
                    pending.add(page);
                }
            }
        }

        @Override
        public byte readByte() throws IOException {
            note(1);
            return in.readByte();
        }

        @Override
        public void readBytes(byte[] bytes, int offset, int length) throws IOException {
            note(length);
            in.readBytes(bytes, offset, length);
        }

        @Override
        public IndexInput slice(String description, long offset, long length) throws IOException {
            return new Watched(in.slice(description, offset, length), start + offset);
        }

        @Override
        public IndexInput clone() {
            return new Watched(in.clone(), start);
        }

        @Override
        public long getFilePointer() {
            return in.getFilePointer();
        }

        @Override
        public void seek(long position) throws IOException {
            in.seek(position);
        }

        @Override
        public long length() {
            return in.length();
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
