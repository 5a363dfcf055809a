package dev.rangebox.elasticsearch.auto.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.elasticsearch.core.IOUtils;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;

/**
 * The folders under {@code range-box/} that no open shard has taken over. Those of a closed index, or of a shard that
 * may still open here, stay and are counted against the {@link DiskRoom}. The others are deleted.
 */
public final class IdleFolders {
    private static final Logger LOGGER = LogManager.getLogger(IdleFolders.class);

    private final Path root;
    private final DiskRoom room;
    private final Map<Path, Long> idle = new HashMap<>();

    public IdleFolders(Path dataPath, DiskRoom room) {
        this.root = dataPath.resolve("range-box");
        this.room = room;
    }

    /** Where a shard keeps its files. */
    public Path of(ShardId shard) {
        return root.resolve(shard.getIndex().getUUID()).resolve(Integer.toString(shard.id()));
    }

    /** Stops counting a folder, which its shard is about to take over. */
    public synchronized void handOver(Path folder) {
        Long bytes = idle.remove(folder);
        room.count(bytes == null ? 0 : -bytes, 0);
    }

    /**
     * Counts or deletes each folder that is not taken.
     *
     * @param taken the folders of the open shards
     * @param awaited gives the folders whose shards may open
     */
    public synchronized void sweep(Set<Path> taken, Supplier<Set<Path>> awaited) {
        try {
            Set<Path> kept = null;
            for (Path index : children(root)) {
                for (Path folder : children(index)) {
                    if (taken.contains(folder)) {
                        continue;
                    }
                    kept = kept == null ? awaited.get() : kept;
                    if (!kept.contains(folder)) {
                        delete(folder);
                    } else if (!idle.containsKey(folder)) {
                        long bytes = 0;
                        for (Path file : children(folder)) {
                            bytes += Files.size(file);
                        }
                        idle.put(folder, bytes);
                        room.count(bytes, 0);
                    }
                }
                if (children(index).isEmpty() && taken.stream().noneMatch(folder -> folder.startsWith(index))) {
                    IOUtils.deleteFilesIgnoringExceptions(index);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOGGER.debug(() -> "cannot sweep [" + root + "]", e);
        }
    }

    /** How much {@link #deleteOne} can free. */
    public synchronized long bytes() {
        return idle.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Deletes the largest idle folder, and tells whether it did. */
    public synchronized boolean deleteOne() {
        return idle.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(largest -> delete(largest.getKey()))
                .orElse(false);
    }

    private boolean delete(Path folder) {
        try {
            IOUtils.rm(folder);
            handOver(folder);
            return true;
        } catch (IOException e) {
            LOGGER.warn(() -> "cannot delete [" + folder + "]", e);
            return false;
        }
    }

    private static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(folder)) {
            return children.toList();
        }
    }
}
