package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.workload.Layout;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;

/** How the peers read their files. */
enum Store {
    /** Memory-mapped files that are already paged in. */
    MMAP,
    /** Reads through a file channel, of files in the page cache. */
    NIOFS,
    /** No time is taken. Each query counts the pages that it would have to fetch if none were in the page cache. */
    COLD;

    /** The name of a layout in results that come from this store. */
    String label(Layout layout) {
        return Options.label(layout) + (this == MMAP ? "" : "-" + Options.label(this));
    }

    Directory open(Path path, PageLog log) throws IOException {
        if (this == NIOFS) {
            return new NIOFSDirectory(path);
        }
        MMapDirectory directory = new MMapDirectory(path);
        directory.setPreload(MMapDirectory.ALL_FILES);
        return this == COLD ? log.watch(directory) : directory;
    }
}
