package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Column;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.Points;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** Checks two answers that are known for public data: ggplot2's diamonds, and the boxes of U.S. states and counties. */
final class KnownAnswers {
    private static final long DISTINCT_DIAMONDS = 47;
    private static final long ENCLOSURES = 4229;

    private KnownAnswers() {}

    static void check(Path folder, PrintStream out) throws IOException {
        double[][] diamonds = read(folder.resolve("diamonds.csv.gz"), "price", "carat");
        double[][] boxes = read(folder.resolve("us-boxes.csv.gz"), "min_lon", "min_lat", "max_lon", "max_lat");
        Points offers = Points.of(
                diamonds[0].length,
                Column.ofDoubles(diamonds[0]),
                Column.ofDoubles(diamonds[1]).reversed());
        TimingTable table =
                new TimingTable(out, "Known answers", "Method", "Distinct diamonds on the skyline", "Enclosure pairs");
        for (Method method : Method.values()) {
            Batch batch = new Batch().withMethod(method);
            long distinct = Arrays.stream(batch.minima(offers))
                    .mapToObj(row -> List.of(diamonds[0][row], diamonds[1][row]))
                    .distinct()
                    .count();
            long[] pairs = {0};
            batch.enclosurePairs(
                    Points.ofDoubles(boxes[0], boxes[1]),
                    Points.ofDoubles(boxes[2], boxes[3]),
                    row -> true,
                    row -> true,
                    (outer, inner) -> ++pairs[0] > 0);
            table.row(method, distinct, pairs[0]);
            if (distinct != DISTINCT_DIAMONDS || pairs[0] != ENCLOSURES) {
                throw new IllegalStateException("expected " + DISTINCT_DIAMONDS + " and " + ENCLOSURES);
            }
        }
    }

    private static double[][] read(Path file, String... names) throws IOException {
        List<String[]> lines;
        try (var reader = new BufferedReader(
                new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
            lines = reader.lines().map(line -> line.split(",", -1)).toList();
        }
        double[][] columns = new double[names.length][];
        for (int axis = 0; axis < names.length; axis++) {
            int at = lines.isEmpty() ? -1 : List.of(lines.get(0)).indexOf(names[axis]);
            if (at < 0) {
                throw new IOException(file + " has no column " + names[axis]);
            }
            columns[axis] = lines.stream()
                    .skip(1)
                    .mapToDouble(cells -> Double.parseDouble(cells[at]))
                    .toArray();
        }
        return columns;
    }
}
