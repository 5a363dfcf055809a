package dev.rangebox.benchmarks.workload;

import dev.rangebox.benchmarks.Options.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/** The points. Each has {@link #AXES} coordinates, of which a box of d dimensions takes the first d. */
public enum DataSet {
    /** Independent 30-bit coordinates. */
    UNIFORM,
    /** A thousand Gaussian clusters of very unequal weight and width, in random document order. */
    CLUSTERED,
    /** Date in milliseconds, distance, delay and minute of the day, in the file's order, which is by date. */
    FLIGHTS,
    /** The flights in random document order. */
    SHUFFLED;

    public static final int AXES = 4;

    /** The name of each axis as a field of a document. */
    public static final List<String> FIELDS = List.of("x", "y", "z", "w");

    private static final int SIDE = 1 << 30;
    private static final int CLUSTERS = 1000;
    private static final long SEED = 20110613;

    public boolean needsFlights() {
        return this == FLIGHTS || this == SHUFFLED;
    }

    /** Returns one array for each axis, indexed by document. The flights may have fewer rows than asked for. */
    public long[][] columns(int points, @Nullable Path flights) throws IOException {
        SplittableRandom random = new SplittableRandom(SEED);
        return switch (this) {
            case UNIFORM -> uniform(points, random);
            case CLUSTERED -> clustered(points, random);
            case FLIGHTS -> flights(points, flights);
            case SHUFFLED -> shuffle(flights(points, flights), random);
        };
    }

    private static long[][] uniform(int points, SplittableRandom random) {
        long[][] columns = new long[AXES][];
        Arrays.setAll(columns, axis -> random.longs(points, 0, SIDE).toArray());
        return columns;
    }

    private static long[][] clustered(int points, SplittableRandom random) {
        long[][] centres = uniform(CLUSTERS, random);
        double[] widths =
                random.doubles(CLUSTERS, 18, 25).map(bits -> Math.pow(2, bits)).toArray();
        long[][] columns = new long[AXES][points];
        for (int doc = 0; doc < points; doc++) {
            // A log-uniform choice: the weight of cluster i falls as 1 / i.
            int cluster = (int) Math.pow(CLUSTERS, random.nextDouble()) - 1;
            for (int axis = 0; axis < AXES; axis++) {
                long offset = Math.round(random.nextGaussian() * widths[cluster]);
                columns[axis][doc] = Math.floorMod(centres[axis][cluster] + offset, SIDE);
            }
        }
        return columns;
    }

    private static long[][] flights(int limit, @Nullable Path file) throws IOException {
        if (file == null) {
            throw new UsageException("the flights need --flights FILE");
        }
        long[][] columns = new long[AXES][0];
        int rows = 0;
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw, 1 << 16) : raw;
                BufferedReader reader = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
            String line = reader.readLine();
            if (line == null || !line.startsWith("date,delay,distance")) {
                throw new UsageException(file + " must start with the columns date,delay,distance");
            }
            for (; rows < limit && (line = reader.readLine()) != null; rows++) {
                long[] point = parseFlight(line, file, rows + 2);
                for (int axis = 0; axis < AXES; axis++) {
                    columns[axis] = ArrayUtil.grow(columns[axis], rows + 1);
                    columns[axis][rows] = point[axis];
                }
            }
        }
        if (rows == 0) {
            throw new UsageException(file + " has no flights");
        }
        for (int axis = 0; axis < AXES; axis++) {
            columns[axis] = Arrays.copyOf(columns[axis], rows);
        }
        return columns;
    }

    private static long[] parseFlight(String line, Path file, int number) {
        try {
            String[] fields = line.split(",", 4);
            LocalDateTime date = LocalDateTime.parse(fields[0]);
            return new long[] {
                date.toInstant(ZoneOffset.UTC).toEpochMilli(),
                Long.parseLong(fields[2]),
                Long.parseLong(fields[1]),
                date.getHour() * 60L + date.getMinute()
            };
        } catch (DateTimeException | NumberFormatException | IndexOutOfBoundsException e) {
            throw new UsageException(file + ", line " + number + ": not a flight: " + line);
        }
    }

    private static long[][] shuffle(long[][] columns, SplittableRandom random) {
        for (int doc = columns[0].length - 1; doc > 0; doc--) {
            int other = random.nextInt(doc + 1);
            for (long[] column : columns) {
                long key = column[doc];
                column[doc] = column[other];
                column[other] = key;
            }
        }
        return columns;
    }
}
