package dev.rangebox.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Processes, files and waiting, without checked exceptions. */
public final class Host {
    private static final boolean ROOT =
            run(new ProcessBuilder("id", "-u")).strip().equals("0");
    private static final String NOBODY = "65534";

    private Host() {}

    /** Runs a command to its end and returns all it printed; fails with that output unless it exits with 0. */
    public static String run(ProcessBuilder command) {
        try {
            Process process = command.redirectErrorStream(true).start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            int status = process.onExit().join().exitValue();
            if (status != 0) {
                throw new IllegalStateException(command.command() + " exited with " + status + ":\n" + output);
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Polls until the condition holds, or fails with a message that says what was awaited. */
    public static void await(String what, Duration limit, BooleanSupplier condition) {
        long start = System.nanoTime();
        for (long pauseMillis = 5; !condition.getAsBoolean(); pauseMillis = Math.min(200, pauseMillis + 5)) {
            if (System.nanoTime() - start > limit.toNanos()) {
                throw new IllegalStateException("waited " + limit.toSeconds() + " s in vain for " + what);
            }
            LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
        }
    }

    /** Whether a process still runs. An ended orphan counts as alive until it is reaped, which a container may never do. */
    public static boolean isAtWork(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    /** The text of a file, or nothing if it does not exist. */
    public static String read(Path file) {
        try {
            return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a text file, and the folders above it. */
    public static void write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Deletes a folder and all in it. */
    public static void delete(Path folder) {
        if (!Files.exists(folder)) {
            return;
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Elasticsearch refuses to run as root, so root runs its commands as {@code nobody}. */
    static ProcessBuilder unprivileged(List<String> command) {
        List<String> line = new ArrayList<>();
        if (ROOT) {
            line.addAll(List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups"));
        }
        line.addAll(command);
        return new ProcessBuilder(line);
    }

    /** Gives a folder to the user that {@link #unprivileged} commands run as. */
    static void handOver(Path folder) {
        if (ROOT) {
            run(new ProcessBuilder("chown", "-R", NOBODY + ":" + NOBODY, folder.toString()));
        }
    }
}
