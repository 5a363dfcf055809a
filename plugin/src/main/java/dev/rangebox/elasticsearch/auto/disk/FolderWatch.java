package dev.rangebox.elasticsearch.auto.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.Map;
import org.elasticsearch.core.IOUtils;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Hears from the operating system of writes to files that have been verified. Those are mapped, so a search would read
 * the new bytes at once, and it would cost a search too much to look at each file itself. Where the system tells of
 * nothing, the periodic audit finds the same a little later.
 */
public final class FolderWatch implements Closeable {
    private static final Logger LOGGER = LogManager.getLogger(FolderWatch.class);

    private final Map<WatchKey, Runnable> alarms = new HashMap<>();
    private @Nullable WatchService service;
    private boolean closed;

    /** Has {@link #check} run {@code alarm} after a write to any file but a draft. It replaces the folder's last alarm. */
    void watch(Path folder, Runnable alarm) {
        try {
            WatchKey key = folder.register(started(folder), StandardWatchEventKinds.ENTRY_MODIFY);
            synchronized (this) {
                if (alarms.put(key, alarm) == null) {
                    alarms.keySet().removeIf(old -> !old.isValid());
                }
            }
        } catch (IOException | RuntimeException e) {
            LOGGER.debug(() -> "cannot watch [" + folder + "]", e);
        }
    }

    private synchronized WatchService started(Path folder) throws IOException {
        if (closed) {
            throw new ClosedWatchServiceException();
        }
        WatchService known = service;
        if (known == null) {
            known = folder.getFileSystem().newWatchService();
            service = known;
        }
        return known;
    }

    /** Drops an alarm. The system's watch ends with the folder. */
    synchronized void forget(Runnable alarm) {
        alarms.values().removeIf(alarm::equals);
    }

    /** Runs the alarms for what the system has told since the last call. It touches no file. */
    public synchronized void check() {
        WatchService known = closed ? null : service;
        while (known != null) {
            WatchKey key = known.poll();
            if (key == null) {
                return;
            }
            boolean written = key.pollEvents().stream()
                    .anyMatch(event -> !String.valueOf(event.context()).endsWith(ShardFolder.DRAFT));
            Runnable alarm = alarms.get(key);
            key.reset();
            if (written && alarm != null) {
                alarm.run();
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        IOUtils.closeWhileHandlingException(service);
    }
}
