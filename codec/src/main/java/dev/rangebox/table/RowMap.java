package dev.rangebox.table;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/**
 * The row of each document of a block. A run of documents stores each one's distance from its row, above the least
 * such distance and as narrow as the run allows. So documents that arrive nearly in order take a few bits each.
 *
 * <p>It has no header. Its address is that of two 8-byte fields for each run: the {@link PackedArray} and the least
 * distance. The address is -1 if each document is its own row.
 */
record RowMap(long at) {
    static final RowMap IDENTITY = new RowMap(-1);

    private static final int RUN = 128;

    /** Writes the map, and returns its address. */
    static long write(Output out, int[] rowOfDoc) throws IOException {
        long[] runs = new long[2 * Math.ceilDiv(rowOfDoc.length, RUN)];
        int[] distances = new int[RUN];
        for (int start = 0; start < rowOfDoc.length; start += RUN) {
            int count = Math.min(RUN, rowOfDoc.length - start);
            runs[2 * (start / RUN) + 1] = distances(rowOfDoc, start, count, distances);
            runs[2 * (start / RUN)] = PackedArray.write(out, distances, count);
        }
        return out.longs(runs, runs.length);
    }

    /** About the bytes that {@link #write} takes. */
    static long bytes(int[] rowOfDoc) {
        long bits = 0;
        int[] distances = new int[RUN];
        for (int start = 0; start < rowOfDoc.length; start += RUN) {
            int count = Math.min(RUN, rowOfDoc.length - start);
            distances(rowOfDoc, start, count, distances);
            int greatest = Arrays.stream(distances, 0, count).max().orElse(0);
            bits += 2 * Long.SIZE + (long) count * PackedArray.bitsFor(greatest);
        }
        return bits / Byte.SIZE;
    }

    private static int distances(int[] rowOfDoc, int start, int count, int[] distances) {
        int least = Integer.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            distances[i] = rowOfDoc[start + i] - (start + i);
            least = Math.min(least, distances[i]);
        }
        for (int i = 0; i < count; i++) {
            distances[i] -= least;
        }
        return least;
    }

    boolean isIdentity() {
        return at < 0;
    }

    int rowOf(Memory memory, int doc) throws IOException {
        if (isIdentity()) {
            return doc;
        }
        int run = 2 * (doc / RUN);
        return doc
                + (int) memory.field(at, run + 1)
                + PackedArray.of(memory.field(at, run)).get(memory, doc % RUN);
    }
}
