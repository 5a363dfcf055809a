package dev.rangebox.benchmarks.lucene;

import java.io.IOException;
import java.util.HashSet;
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
    private long files;
    private long lastPage = -1;

    void clear() {
        pages.clear();
        lastPage = -1;
    }

    /** The distinct pages of 4 kB that were read since this was cleared. */
    int pages() {
        return pages.size();
    }

    /** The distinct windows of 128 kB that hold them. */
    long windows() {
        return pages.stream().map(page -> page >>> WINDOW_SHIFT).distinct().count();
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
                    pages.add(page);
                    lastPage = page;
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
