package dev.rangebox.grid;

import java.util.Arrays;

/** Points on the heap while a structure is written, in order of z. Their coordinates on an axis are distinct. */
final class Points {
    static final int X = 0;
    static final int Y = 1;

    /** Every coordinate is below this. */
    static final int UNIVERSE = 1 << 24;

    /** One array for each axis, and then the slots. They are shared between views, and never change. */
    private final int[][] arrays;

    private Points(int[][] arrays) {
        this.arrays = arrays;
    }

    /** All the points, given each slot's rank on each axis. */
    static Points ofRanks(int[][] ranks) {
        int axes = ranks.length;
        int[][] arrays = new int[axes + 1][ranks[0].length];
        int[] zs = ranks[axes - 1];
        for (int slot = 0; slot < zs.length; slot++) {
            arrays[axes][zs[slot]] = slot;
        }
        Arrays.setAll(arrays[axes - 1], z -> z);
        for (int axis = 0; axis < axes - 1; axis++) {
            gather(ranks[axis], arrays[axes], arrays[axis]);
        }
        return new Points(arrays);
    }

    int size() {
        return arrays[0].length;
    }

    int axes() {
        return arrays.length - 1;
    }

    /** The coordinates on an axis. The array after the last axis holds the slots. */
    int[] array(int index) {
        return arrays[index];
    }

    int[] zs() {
        return arrays[axes() - 1];
    }

    /** The points with x and y exchanged. */
    Points transposed() {
        int[][] swapped = arrays.clone();
        swapped[X] = arrays[Y];
        swapped[Y] = arrays[X];
        return new Points(swapped);
    }

    /** The points mirrored on one axis, so that a range open above becomes one open below. */
    Points reflected(int axis) {
        int[][] mirrored = arrays.clone();
        if (axis == axes() - 1) {
            int[] backwards = new int[size()];
            Arrays.setAll(backwards, i -> backwards.length - 1 - i);
            mirrored = select(backwards).arrays;
        }
        mirrored[axis] =
                Arrays.stream(mirrored[axis]).map(c -> UNIVERSE - 1 - c).toArray();
        return new Points(mirrored);
    }

    /** The points at some indexes, in that order. */
    Points select(int[] indexes) {
        int[][] selected = new int[arrays.length][indexes.length];
        for (int i = 0; i < arrays.length; i++) {
            gather(arrays[i], indexes, selected[i]);
        }
        return new Points(selected);
    }

    Points slice(int from, int to) {
        return new Points(Arrays.stream(arrays)
                .map(array -> Arrays.copyOfRange(array, from, to))
                .toArray(int[][]::new));
    }

    /** The points of each strip. */
    Points[] split(Strips strips) {
        int[] stripOf = strips.stripOf();
        int[][][] parts = new int[strips.count()][arrays.length][];
        int[][] targets = new int[strips.count()][];
        for (int i = 0; i < arrays.length; i++) {
            for (int strip = 0; strip < targets.length; strip++) {
                targets[strip] = new int[Math.min(strips.points(), size() - strip * strips.points())];
                parts[strip][i] = targets[strip];
            }
            int[] filled = new int[targets.length];
            int[] source = arrays[i];
            for (int point = 0; point < source.length; point++) {
                int strip = stripOf[point];
                targets[strip][filled[strip]++] = source[point];
            }
        }
        return Arrays.stream(parts).map(Points::new).toArray(Points[]::new);
    }

    private static void gather(int[] source, int[] indexes, int[] target) {
        for (int i = 0; i < indexes.length; i++) {
            target[i] = source[indexes[i]];
        }
    }
}
