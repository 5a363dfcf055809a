package dev.rangebox.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One peer's figure in one cell: a line of a result file.
 *
 * @param found the mean number of points in the cell's boxes; 0 over HTTP and for work that asks no box
 * @param samples how many queries or builds were timed
 */
public record Result(Cell cell, String peer, double value, String unit, long found, int samples) {
    public static final String MICROS = "us";
    public static final String MEDIAN_MICROS = "us-p50";
    public static final String TAIL_MICROS = "us-p99";
    public static final String SECONDS = "s";
    public static final String PAGES = "pages";
    public static final String WAITS = "waits";
    public static final String BYTES_A_POINT = "bytes/point";

    static final String HEADER = "data,points,axes,layout,work,shape,hits,peer,value,unit,found,samples";

    /** Reads a file that {@link ResultFile} wrote. */
    public static List<Result> read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new Options.UsageException("no result file at " + file);
        }
        List<String> lines = Files.readAllLines(file);
        if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
            throw new Options.UsageException(file + " does not start with the header " + HEADER);
        }
        List<Result> results = new ArrayList<>();
        for (int i = 1; i < lines.size(); i++) {
            try {
                results.add(parse(lines.get(i).split(",", -1)));
            } catch (NumberFormatException | IndexOutOfBoundsException e) {
                throw new Options.UsageException(file + ", line " + (i + 1) + ": not a result: " + lines.get(i));
            }
        }
        return results;
    }

    private static Result parse(String[] f) {
        Cell cell = new Cell(
                f[0], Integer.parseInt(f[1]), Integer.parseInt(f[2]), f[3], f[4], f[5], Integer.parseInt(f[6]));
        return new Result(cell, f[7], Double.parseDouble(f[8]), f[9], Long.parseLong(f[10]), Integer.parseInt(f[11]));
    }

    String toLine() {
        String where =
                String.format(Locale.ROOT, "%s,%d,%d,%s", cell.data(), cell.points(), cell.axes(), cell.layout());
        String what = String.join(",", cell.work(), cell.shape(), Integer.toString(cell.hits()), peer);
        return String.format(Locale.ROOT, "%s,%s,%.4f,%s,%d,%d", where, what, value, unit, found, samples);
    }
}
