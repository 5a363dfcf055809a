package dev.rangebox.it.auto;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The folder in which a node keeps the automatic boxes of one shard. */
record BoxFolder(Path path) {
    /** What may befall a file. */
    enum Damage {
        FLIPPED,
        TRUNCATED,
        DELETED;

        void applyTo(Path file) {
            try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
                switch (this) {
                    case FLIPPED -> {
                        byte[] bytes = Files.readAllBytes(file);
                        for (int i = bytes.length / 4; i < bytes.length / 2; i++) {
                            bytes[i] ^= 0x55;
                        }
                        open.write(bytes);
                    }
                    case TRUNCATED -> open.setLength(open.length() / 8);
                    case DELETED -> Files.delete(file);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    List<Path> files() {
        String[] names = path.toFile().list();
        return names == null
                ? List.of()
                : Stream.of(names).sorted().map(path::resolve).toList();
    }

    /** The files whose names have a word, such as {@code column}. */
    List<Path> files(String word) {
        return files().stream()
                .filter(file -> file.getFileName().toString().contains(word))
                .toList();
    }

    long bytes() {
        return files().stream().mapToLong(file -> file.toFile().length()).sum();
    }

    /** When each finished part was written. */
    Map<Path, Long> stamps() {
        return Stream.of("-order-", "-column-", "-counts-")
                .flatMap(kind -> files(kind).stream())
                .collect(Collectors.toMap(file -> file, file -> file.toFile().lastModified()));
    }

    void awaitGone() {
        AutoIndex.await(path + " to go", () -> !Files.exists(path));
    }
}
