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
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** The Lucene files of an index's first shard on one node. */
record ShardFiles(Path folder) {
    private static final int FRAME_BYTES = 64;

    private interface Change {
        void applyTo(RandomAccessFile file) throws IOException;
    }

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

    /** Flips a byte in the middle of the box's data. */
    void damageBox() {
        change(file -> flip(file, file.length() / 2));
    }

    /** Flips random bytes all over the box's data, but for Lucene's header and footer. */
    void damageBox(Random random, int bytes) {
        change(file -> {
            for (int i = 0; i < bytes; i++) {
                flip(file, random.nextLong(FRAME_BYTES, file.length() - FRAME_BYTES));
            }
        });
    }

    /** Drops the last byte of the box's data. */
    void truncateBox() {
        change(file -> file.setLength(file.length() - 1));
    }

    /** Changes the box's largest file. Only a merged segment can be without a compound file. */
    private void change(Change change) {
        Path largest = names().stream()
                .filter(ShardFiles::isOfBox)
                .map(folder::resolve)
                .max(Comparator.comparingLong(path -> path.toFile().length()))
                .orElseThrow();
        try (RandomAccessFile file = new RandomAccessFile(largest.toFile(), "rw")) {
            change.applyTo(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void flip(RandomAccessFile file, long position) throws IOException {
        file.seek(position);
        int original = file.read();
        file.seek(position);
        file.write(~original);
    }

    private static boolean isOfBox(String file) {
        return file.contains("RangeBox");
    }
}
