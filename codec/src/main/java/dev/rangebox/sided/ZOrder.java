package dev.rangebox.sided;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** What the writers do to points on the heap, which are an array for each coordinate, all in order of z. */
final class ZOrder {
    private ZOrder() {}

    static int[] map(int[] values, IntUnaryOperator function) {
        int[] mapped = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            mapped[i] = function.applyAsInt(values[i]);
        }
        return mapped;
    }

    /** The numbers from zero up to {@code size}. */
    static int[] indexes(int size) {
        int[] indexes = new int[size];
        Arrays.setAll(indexes, i -> i);
        return indexes;
    }

    /** The values, each moved to its place. */
    static int[] placed(int[] values, int[] places) {
        int[] moved = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            moved[places[i]] = values[i];
        }
        return moved;
    }

    /** The place of each point when the strips of {@code 2^bits} ranks follow each other, each in order of z. */
    static int[] placesByStrip(int[] ranks, int bits) {
        int[] next = new int[(ranks.length >>> bits) + 1];
        Arrays.setAll(next, strip -> strip << bits);
        return map(ranks, rank -> next[rank >>> bits]++);
    }

    /** The rank of each of some distinct coordinates, at least one. It takes a bit for each value that they span. */
    static int[] ranks(int[] coordinates) {
        int min = Arrays.stream(coordinates).min().orElseThrow();
        int max = Arrays.stream(coordinates).max().orElseThrow();
        long[] present = new long[(max - min) / Long.SIZE + 1];
        for (int coordinate : coordinates) {
            present[(coordinate - min) / Long.SIZE] |= 1L << (coordinate - min);
        }
        int[] earlier = new int[present.length + 1];
        for (int word = 0; word < present.length; word++) {
            earlier[word + 1] = earlier[word] + Long.bitCount(present[word]);
        }
        return map(coordinates, coordinate -> {
            int word = (coordinate - min) / Long.SIZE;
            return earlier[word + 1] - Long.bitCount(present[word] >>> (coordinate - min));
        });
    }
}
