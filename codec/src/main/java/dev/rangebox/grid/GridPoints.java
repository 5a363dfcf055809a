package dev.rangebox.grid;

import java.util.Arrays;

/** Points on the heap while a structure is written, in order of z. Their coordinates on an axis are distinct. */
final class GridPoints {
    static final int X = 0;
    static final int Y = 1;

    /** One array for each axis, and then the slots. They are shared between views, and never change. */
    private final int[][] arrays;

    private GridPoints(int[][] arrays) {
        this.arrays = arrays;
    }

    /** All the points, given each slot's rank on each axis. */
    static GridPoints ofRanks(int[][] ranks) {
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
        return new GridPoints(arrays);
    }

    int size() {
        return arrays[0].length;
    }

    int axes() {
        return arrays.length - 1;
    }

    /** The coordinates on an axis. */
    int[] array(int index) {
        return arrays[index];
    }

    int[] zs() {
        return arrays[axes() - 1];
    }

    int[] slots() {
        return arrays[axes()];
    }

    /** Whether each point's coordinate on an axis is its slot. */
    boolean isInSlotOrder(int axis) {
        return Arrays.equals(arrays[axis], slots());
    }

    /** The points with x and y exchanged. */
    GridPoints transposed() {
        int[][] swapped = arrays.clone();
        swapped[X] = arrays[Y];
        swapped[Y] = arrays[X];
        return new GridPoints(swapped);
    }

    /** The points of each strip. */
    GridPoints[] split(Strips strips) {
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
        return Arrays.stream(parts).map(GridPoints::new).toArray(GridPoints[]::new);
    }

    private static void gather(int[] source, int[] indexes, int[] target) {
        for (int i = 0; i < indexes.length; i++) {
            target[i] = source[indexes[i]];
        }
    }
}
