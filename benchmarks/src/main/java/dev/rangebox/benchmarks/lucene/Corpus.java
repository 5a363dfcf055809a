package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.workload.BoxFitter;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Shape;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * One data set at one size, with its indices and boxes in a folder. Each is made when first needed and moved into place
 * when complete, so a later run can trust what it finds.
 */
final class Corpus {
    /** Part of the folder's name. Raise it when the points, the indices or the boxes change. */
    private static final int VERSION = 2;

    private final DataSet data;
    private final int limit;
    private final @Nullable Path flights;
    private final Path folder;
    private final boolean keepRangeBox;
    private final Set<Path> written = ConcurrentHashMap.newKeySet();

    private long @Nullable [][] columns;
    private @Nullable BoxFitter fitter;

    /** Seconds to index twenty segments, and to merge them into one. */
    record BuildTime(double index, double merge) {}

    Corpus(DataSet data, int limit, @Nullable Path flights, Path cache, boolean keepRangeBox) throws IOException {
        this.data = data;
        this.limit = limit;
        this.flights = flights;
        this.keepRangeBox = keepRangeBox;
        String source = data.needsFlights() && flights != null ? "-of-" + Files.size(flights) : "";
        folder = Files.createDirectories(cache.resolve(Options.label(data) + "-" + limit + source + "-v" + VERSION));
    }

    synchronized long[][] columns() throws IOException {
        if (columns == null) {
            columns = data.columns(limit, flights);
        }
        return columns;
    }

    /** Lets go of the points, until they are needed again. */
    synchronized void release() {
        columns = null;
        fitter = null;
    }

    int points() throws IOException {
        if (!data.needsFlights()) {
            return limit;
        }
        Path plain = folder.resolve(Structure.PLAIN.folder(Layout.ONE));
        if (!Files.exists(plain)) {
            return columns()[0].length;
        }
        try (Directory directory = new MMapDirectory(plain)) {
            return SegmentInfos.readLatestCommit(directory).totalMaxDoc();
        }
    }

    /** The folder of an index. A range-box index of an earlier run is written again, unless told to keep it. */
    Path index(Structure structure, Layout layout) throws IOException {
        Path path = folder.resolve(structure.folder(layout));
        boolean stale = structure.peer().isRangeBox() && !keepRangeBox && !written.contains(path);
        if (stale || !Files.exists(path)) {
            Progress.say("writing " + folder.getFileName() + "/" + path.getFileName());
            publish(path, draft -> {
                if (layout == Layout.DELETED) {
                    link(index(structure, Layout.ONE), draft);
                } else {
                    structure.write(columns(), layout.segments(), draft);
                }
                structure.delete(layout, draft);
            });
        }
        return path;
    }

    /** Gives a folder the files of an index without copying them, since Lucene never changes a file. */
    private static void link(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                if (!file.endsWith(IndexWriter.WRITE_LOCK_NAME)) {
                    Files.createLink(to.resolve(file.getFileName()), file);
                }
            }
        }
    }

    /** Writes both layouts of an index anew, the single segment by merging the twenty, and times that. */
    BuildTime build(Structure structure) throws IOException {
        Path twenty = folder.resolve(structure.folder(Layout.TWENTY));
        IOUtils.rm(folder.resolve(structure.folder(Layout.DELETED)));
        Progress.say("timing the build of " + folder.getFileName() + "/" + twenty.getFileName());
        long[][] points = columns();
        long[] clock = new long[3];
        publish(twenty, segments -> {
            publish(folder.resolve(structure.folder(Layout.ONE)), merged -> {
                clock[0] = System.nanoTime();
                structure.write(points, Layout.TWENTY.segments(), segments);
                clock[1] = System.nanoTime();
                structure.merge(segments, merged);
                clock[2] = System.nanoTime();
            });
            structure.delete(Layout.TWENTY, segments);
        });
        return new BuildTime((clock[1] - clock[0]) / 1e9, (clock[2] - clock[1]) / 1e9);
    }

    /** Every byte of the one-segment index. */
    long sizeInBytes(Structure structure) throws IOException {
        try (Stream<Path> files = Files.list(index(structure, Layout.ONE))) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    private void publish(Path path, IOConsumer<Path> writer) throws IOException {
        Path draft = Files.createTempDirectory(folder, "draft-");
        try {
            writer.accept(draft);
            IOUtils.rm(path);
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
            written.add(path);
        } finally {
            IOUtils.rm(draft);
        }
    }

    /** Boxes with their answers: a multiple of 24, so that each axis is the odd one equally often in both orders. */
    List<Question> boxes(int axes, Shape shape, int hits, int most) throws IOException {
        int count = Math.min(most, hits <= 1000 ? 480 : hits <= 100_000 ? 96 : 48);
        Path file = folder.resolve("boxes-" + axes + "d-" + Options.label(shape) + "-" + hits + "x" + count);
        if (!Files.exists(file)) {
            if (fitter == null) {
                Progress.say("fitting boxes to " + folder.getFileName());
                fitter = new BoxFitter(columns());
            }
            Path draft = Files.createTempFile(folder, "draft-", "");
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
                for (Question box : fitter.fit(axes, shape, hits, count)) {
                    box.write(out);
                }
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        List<Question> boxes = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            while (boxes.size() < count) {
                boxes.add(Question.read(in, axes));
            }
        }
        return boxes;
    }
}
