package dev.rangebox.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;

/** Writes results to a CSV file and to the console as they come, so that an interrupted run keeps what it has. */
public final class ResultFile {
    private final Path path;

    /** Starts the file named by {@code --out}; with {@code --append}, carries on in it. */
    public ResultFile(Options options, String command) throws IOException {
        path = options.text("out")
                .map(Path::of)
                .orElse(inTarget(command + ".csv"))
                .toAbsolutePath();
        Files.createDirectories(path.resolve("..").normalize());
        if (!options.has("append") || !Files.exists(path)) {
            Files.writeString(path, Result.HEADER + "\n");
        }
    }

    /** A file in the module's build folder, where results go by default. */
    public static Path inTarget(String name) {
        return Path.of(System.getProperty("rangebox.root", "."), "benchmarks", "target", name);
    }

    public Path path() {
        return path;
    }

    /** Adds the figures of one cell. */
    public void add(List<Result> results) throws IOException {
        if (results.isEmpty()) {
            return;
        }
        Files.write(path, results.stream().map(Result::toLine).toList(), StandardOpenOption.APPEND);
        Result first = results.get(0);
        Cell cell = first.cell();
        StringBuilder line = new StringBuilder(String.format(
                Locale.ROOT,
                "%s %d %d-d %s %-7s %-6s %7d  %s:",
                cell.data(),
                cell.points(),
                cell.axes(),
                cell.layout(),
                cell.work(),
                cell.shape(),
                cell.hits(),
                first.unit()));
        for (Result result : results) {
            line.append(String.format(Locale.ROOT, "  %s %9.1f", result.peer(), result.value()));
        }
        System.out.println(line);
    }
}
