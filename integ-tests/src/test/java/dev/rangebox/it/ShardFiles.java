package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Node;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** The Lucene files of an index's first shard on one node. */
record ShardFiles(Path folder) {
    static ShardFiles of(Node node, BoxIndex index) {
        String uuid =
                index.client().get(index.path("_settings")).findValue("uuid").asText();
        return new ShardFiles(node.data().resolve("indices").resolve(uuid).resolve("0/index"));
    }

    static String segmentOf(String file) {
        return file.replaceFirst("^(_[0-9a-z]+).*", "$1");
    }

    List<String> names() {
        return List.of(folder.toFile().list());
    }

    /** Temporary files, and the files of segments that have no {@code .si} file, which Lucene writes last. */
    List<String> unfinished() {
        List<String> names = names();
        return names.stream()
                .filter(name -> name.startsWith("_"))
                .filter(name -> name.endsWith(".tmp") || !names.contains(segmentOf(name) + ".si"))
                .toList();
    }

    boolean isWritingBox() {
        return unfinished().stream().anyMatch(ShardFiles::isOfBox);
    }

    /** Waits until a flush or merge has come to the box. */
    void awaitWritingBox() {
        long start = System.nanoTime();
        while (!isWritingBox()) {
            assertFalse(System.nanoTime() - start > Duration.ofMinutes(2).toNanos(), "no box was written in " + folder);
            LockSupport.parkNanos(1_000_000);
        }
    }

    void awaitNothingUnfinished() {
        Host.await(
                "unfinished files to go from " + folder,
                Duration.ofSeconds(60),
                () -> unfinished().isEmpty());
    }

    /** Flips a byte in the middle of the box's largest file. Only a merged segment can be without a compound file. */
    void damageBox() {
        Path file = names().stream()
                .filter(ShardFiles::isOfBox)
                .map(folder::resolve)
                .max(Comparator.comparingLong(path -> path.toFile().length()))
                .orElseThrow();
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(bytes.length() / 2);
            int original = bytes.read();
            bytes.seek(bytes.length() / 2);
            bytes.write(~original);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isOfBox(String file) {
        return file.contains("RangeBox");
    }
}
