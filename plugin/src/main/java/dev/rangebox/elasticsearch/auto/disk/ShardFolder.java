package dev.rangebox.elasticsearch.auto.disk;

import dev.rangebox.elasticsearch.auto.learning.InUse;
import dev.rangebox.parts.OpenPart;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.store.OutputStreamIndexOutput;
import org.apache.lucene.util.IOConsumer;
import org.elasticsearch.core.IOUtils;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The files of one copy of a shard, each counted against the node's {@link DiskRoom} for as long as it exists.
 *
 * <p>A file is written under a passing name and renamed when it is whole. Nothing is synced: a file that a loss of
 * power has torn fails its checksum, and is built again.
 */
public final class ShardFolder {
    /** The end of the name of a file that is being written. */
    static final String DRAFT = ".tmp";

    private static final Logger LOGGER = LogManager.getLogger(ShardFolder.class);
    private static final String IN_USE = "in-use";
    private static final String IN_USE_CODEC = "RangeBoxInUse";
    private static final int BUFFER_BYTES = 1 << 15;
    private static final AtomicLong DRAFTS = new AtomicLong();

    private final Path path;
    private final DiskRoom room;
    private final FolderWatch watch;
    private final boolean mapped;
    private final AtomicLong alarms = new AtomicLong();
    private final Runnable alarm = alarms::incrementAndGet;
    private final Map<String, Stamp> files = new HashMap<>();
    private int drafts;
    private boolean closed;

    /** What tells that a file has not been touched. */
    private record Stamp(long bytes, FileTime modified) {
        static Stamp of(Path file) throws IOException {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(attributes.size(), attributes.lastModifiedTime());
        }
    }

    /**
     * Touches no file yet.
     *
     * @param mapped whether the node may map files into memory
     */
    public ShardFolder(Path path, DiskRoom room, FolderWatch watch, boolean mapped) {
        this.watch = watch;
        this.path = path;
        this.room = room;
        this.mapped = mapped;
    }

    /** Counts the files that are there already, and reads what was in use. Nothing was, if that cannot be read. */
    public synchronized InUse load() {
        try {
            if (!Files.isDirectory(path)) {
                return InUse.NONE;
            }
            try (DirectoryStream<Path> found = Files.newDirectoryStream(path)) {
                for (Path file : found) {
                    register(file.getFileName().toString());
                }
            }
            if (!files.containsKey(IN_USE)) {
                return InUse.NONE;
            }
            try (IndexInput in = input(IN_USE)) {
                CodecUtil.checksumEntireFile(in);
                CodecUtil.checkHeader(in, IN_USE_CODEC, InUse.VERSION, InUse.VERSION);
                return InUse.read(in);
            }
        } catch (IOException | RuntimeException e) {
            LOGGER.warn(() -> "cannot read [" + path + "]; its automatic boxes will be learned again", e);
            return InUse.NONE;
        }
    }

    private void register(String name) throws IOException {
        Stamp stamp = Stamp.of(path.resolve(name));
        forget(name);
        files.put(name, stamp);
        room.count(stamp.bytes, 1);
    }

    private void forget(String name) {
        Stamp stamp = files.remove(name);
        if (stamp != null) {
            room.count(-stamp.bytes, -1);
        }
    }

    /** Saves what is in use, if there is any part to use it for. */
    public void save(InUse inUse) {
        try {
            if (hasParts()) {
                // A few bytes may pass the limit for a moment: the parts would be lost without them.
                write(IN_USE, null, out -> {
                    CodecUtil.writeHeader(out, IN_USE_CODEC, InUse.VERSION);
                    inUse.writeTo(out);
                    CodecUtil.writeFooter(out);
                });
            }
        } catch (IOException | RuntimeException e) {
            LOGGER.debug(() -> "cannot save what is in use in [" + path + "]", e);
        }
    }

    /** Whether there are parts, and no list of what is in use as this node wrote it. */
    public synchronized boolean needsSaving() {
        return hasParts() && !files.containsKey(IN_USE);
    }

    private synchronized boolean hasParts() {
        return files.size() > (files.containsKey(IN_USE) ? 1 : 0);
    }

    /**
     * Writes a file whole or not at all.
     *
     * @param makeRoom tries to free so many bytes, and tells whether they are free now; null to ignore the limit
     * @throws NoRoomException if the file does not fit
     */
    public void write(String name, @Nullable LongPredicate makeRoom, IOConsumer<IndexOutput> content)
            throws IOException {
        Path draft = path.resolve(DRAFTS.incrementAndGet() + DRAFT);
        long[] taken = {0};
        synchronized (this) {
            checkOpen();
            Files.createDirectories(path);
            drafts++;
        }
        try {
            OutputStream metered = new FilterOutputStream(Files.newOutputStream(draft)) {
                @Override
                public void write(int value) throws IOException {
                    write(new byte[] {(byte) value}, 0, 1);
                }

                @Override
                public void write(byte[] bytes, int from, int length) throws IOException {
                    if (makeRoom == null) {
                        room.count(length, 0);
                    }
                    while (makeRoom != null && !room.tryTake(length)) {
                        if (!makeRoom.test(length)) {
                            throw new NoRoomException(taken[0] + length);
                        }
                    }
                    taken[0] += length;
                    out.write(bytes, from, length);
                }
            };
            try (metered;
                    IndexOutput out = new OutputStreamIndexOutput(name, name, metered, BUFFER_BYTES)) {
                content.accept(out);
            }
            synchronized (this) {
                checkOpen();
                Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
                room.count(-taken[0], 0);
                taken[0] = 0;
                register(name);
            }
        } finally {
            IOUtils.deleteFilesIgnoringExceptions(draft);
            room.count(-taken[0], 0);
            synchronized (this) {
                drafts--;
            }
        }
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw new NoSuchFileException(path.toString(), null, "the shard has closed");
        }
    }

    /** Reads a whole file to verify it, and opens it. The caller holds the one reference. */
    public PartFile open(String name, byte[] segmentId) throws IOException {
        watch.watch(path, alarm);
        IndexInput input = input(name);
        boolean opened = false;
        try {
            PartFile file = new PartFile(OpenPart.open(input, segmentId));
            opened = true;
            return file;
        } finally {
            if (!opened) {
                IOUtils.closeWhileHandlingException(input);
            }
        }
    }

    /** An input outlives its directory. */
    private IndexInput input(String name) throws IOException {
        try (Directory directory = mapped ? mapping() : new NIOFSDirectory(path, NoLockFactory.INSTANCE)) {
            return directory.openInput(name, IOContext.DEFAULT);
        }
    }

    private Directory mapping() throws IOException {
        MMapDirectory directory = new MMapDirectory(path, NoLockFactory.INSTANCE);
        // Files in a group are unmapped together, and an evicted one would hold its disk until then.
        directory.setGroupingFunction(MMapDirectory.NO_GROUPING);
        return directory;
    }

    /** The size of a file, or 0 if there is none. */
    public synchronized long bytes(String name) {
        Stamp stamp = files.get(name);
        return stamp == null ? 0 : stamp.bytes;
    }

    /** The size of the list of what is in use. */
    public long overhead() {
        return bytes(IN_USE);
    }

    public synchronized boolean has(String name) {
        return files.containsKey(name);
    }

    /** How often the {@link FolderWatch} has told of a write to an open file. */
    public long alarms() {
        return alarms.get();
    }

    /** Deletes the files that something else has changed or removed, and returns their names. */
    public synchronized List<String> deleteTouched() {
        List<String> touched = files.keySet().stream().filter(this::isTouched).toList();
        if (!touched.isEmpty()) {
            LOGGER.warn("[{}] files in [{}] were changed or removed, and will be built again", touched.size(), path);
        }
        touched.forEach(this::delete);
        return touched;
    }

    private boolean isTouched(String name) {
        try {
            return !Stamp.of(path.resolve(name)).equals(files.get(name));
        } catch (IOException e) {
            return true;
        }
    }

    /** Deletes a file, if it exists. Whoever has it open can go on reading. */
    public synchronized void delete(String name) {
        try {
            if (files.containsKey(name)) {
                IOUtils.rm(path.resolve(name));
                forget(name);
            }
        } catch (IOException e) {
            LOGGER.debug(() -> "cannot delete [" + name + "] in [" + path + "]", e);
        }
    }

    /** Deletes all parts but those whose names are accepted, and the folder itself once it has none. */
    public synchronized void keepOnly(Predicate<String> names) {
        for (String name : List.copyOf(files.keySet())) {
            if (!names.test(name) && !name.equals(IN_USE)) {
                delete(name);
            }
        }
        if (!hasParts() && drafts == 0 && !closed) {
            delete(IN_USE);
            // This deletes only an empty folder.
            IOUtils.deleteFilesIgnoringExceptions(path);
        }
    }

    /** Stops counting the files, which stay. Nothing more is written. */
    public synchronized void close() {
        closed = true;
        watch.forget(alarm);
        List.copyOf(files.keySet()).forEach(this::forget);
    }
}
