package dev.rangebox.grid;

import dev.rangebox.io.Output;
import dev.rangebox.succinct.SortedLongs;
import java.io.IOException;
import java.util.Arrays;

/** A cut of one axis into strips of equally many points, while it is written. {@link Lines} reads it back. */
final class Strips {
    private final int points;
    private final int[] stripOf;
    private final long[] lines;

    /** Cuts distinct coordinates, at least one, into at most {@code wanted} strips. */
    Strips(int[] coordinates, int wanted) {
        int min = Integer.MAX_VALUE;
        int max = 0;
        for (int coordinate : coordinates) {
            min = Math.min(min, coordinate);
            max = Math.max(max, coordinate);
        }
        points = Math.ceilDiv(coordinates.length, wanted);
        lines = new long[Math.ceilDiv(coordinates.length, points) + 1];
        lines[count()] = max + 1L;
        boolean crowded = (max - min) / Long.SIZE <= 4L * coordinates.length;
        stripOf = crowded ? ranksByBitmap(coordinates, min, max) : ranksBySorting(coordinates);
        for (int i = 0; i < stripOf.length; i++) {
            int strip = stripOf[i] / points;
            if (strip * points == stripOf[i]) {
                lines[strip] = coordinates[i];
            }
            stripOf[i] = strip;
        }
    }

    int count() {
        return lines.length - 1;
    }

    /** The points in each strip but the last, which may have fewer. */
    int points() {
        return points;
    }

    /** The strip of each point. */
    int[] stripOf() {
        return stripOf;
    }

    /** Writes the lines, and returns their header. */
    long write(Output out) throws IOException {
        return SortedLongs.write(out, lines, lines.length, false);
    }

    private static int[] ranksByBitmap(int[] coordinates, int min, int max) {
        long[] words = new long[((max - min) >>> 6) + 1];
        for (int coordinate : coordinates) {
            words[(coordinate - min) >>> 6] |= 1L << (coordinate - min);
        }
        int[] before = new int[words.length];
        for (int word = 1; word < words.length; word++) {
            before[word] = before[word - 1] + Long.bitCount(words[word - 1]);
        }
        int[] ranks = new int[coordinates.length];
        for (int i = 0; i < ranks.length; i++) {
            int bit = coordinates[i] - min;
            ranks[i] = before[bit >>> 6] + Long.bitCount(words[bit >>> 6] & ((1L << bit) - 1));
        }
        return ranks;
    }

    private static int[] ranksBySorting(int[] coordinates) {
        long[] sorted = new long[coordinates.length];
        Arrays.setAll(sorted, i -> (long) coordinates[i] << 32 | i);
        Arrays.sort(sorted);
        int[] ranks = new int[coordinates.length];
        for (int rank = 0; rank < ranks.length; rank++) {
            ranks[(int) sorted[rank]] = rank;
        }
        return ranks;
    }
}
