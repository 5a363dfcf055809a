package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Points;
import java.util.Locale;
import java.util.SplittableRandom;

/** Seeded rectangles with integer corners, of which n have about n enclosure pairs. */
final class Boxes {
    enum Kind {
        /** Tiny ones, each of which meets a few dozen others. */
        SMALL,
        /** Large ones of nearly one size, each of which meets a fifth of the others. */
        OVERLAPPING,
        /** Large ones of nearly one perimeter, from wide to tall. */
        CROSSING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final double SCALE = 1 << 30;

    final int size;
    final long[] minX;
    final long[] minY;
    final long[] maxX;
    final long[] maxY;

    Boxes(Kind kind, int size) {
        this.size = size;
        minX = new long[size];
        minY = new long[size];
        maxX = new long[size];
        maxY = new long[size];
        SplittableRandom random = new SplittableRandom(size);
        double least = kind == Kind.OVERLAPPING ? 0.25 : 0;
        double spread = kind == Kind.CROSSING ? Math.cbrt(60.0 / size) : 6 / Math.sqrt(size);
        for (int row = 0; row < size; row++) {
            double width = kind == Kind.CROSSING ? random.nextDouble(0.5) : least + random.nextDouble(spread);
            double height = (kind == Kind.CROSSING ? 0.5 - width : least) + random.nextDouble(spread);
            minX[row] = (long) (random.nextDouble() * SCALE);
            minY[row] = (long) (random.nextDouble() * SCALE);
            maxX[row] = minX[row] + (long) (width * SCALE);
            maxY[row] = minY[row] + (long) (height * SCALE);
        }
    }

    /** What one outer box adds to the checksum of an inner box: one to the low bits, and a hash above them. */
    static long share(int outer) {
        return (outer * 0x9E3779B97F4A7C15L) << 24 | 1;
    }

    static long pairs(long[] checksums) {
        long pairs = 0;
        for (long checksum : checksums) {
            pairs += checksum & 0xFF_FFFF;
        }
        return pairs;
    }

    /** For each box, the checksum of the boxes that enclose it. */
    long[] enclosers(Batch batch) {
        long[] checksums = new long[size];
        batch.enclosurePairs(
                Points.ofLongs(minX, minY), Points.ofLongs(maxX, maxY), row -> true, row -> true, (outer, inner) -> {
                    checksums[inner] += share(outer);
                    return true;
                });
        return checksums;
    }
}
