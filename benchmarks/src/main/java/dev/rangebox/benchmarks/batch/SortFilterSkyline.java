package dev.rangebox.benchmarks.batch;

import java.util.Arrays;

/**
 * Sort-filter-skyline, by Chomicki, Godfrey, Gryz and Liang: sort by the sum of the coordinates, then check each point
 * against the skyline so far. Uses a primitive sort and a flat window.
 */
final class SortFilterSkyline {
    private SortFilterSkyline() {}

    /** The minima, ascending, of points whose coordinates are not negative. */
    static int[] minima(double[][] columns) {
        int size = columns[0].length;
        int dimensions = columns.length;
        double[] flat = new double[size * dimensions];
        long[] order = new long[size];
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                flat[row * dimensions + axis] = columns[axis][row];
                sum += columns[axis][row];
            }
            order[row] = (long) Float.floatToRawIntBits((float) sum) << 32 | row;
        }
        Arrays.sort(order);
        double[] window = new double[size * dimensions];
        int[] rows = new int[size];
        int count = 0;
        int firstTied = 0;
        for (int i = 0; i < size; i++) {
            firstTied = i > 0 && order[i] >>> 32 == order[i - 1] >>> 32 ? firstTied : count;
            int row = (int) order[i];
            int at = 0;
            while (at < count && !beats(window, at * dimensions, flat, row * dimensions, dimensions)) {
                at++;
            }
            if (at == count) {
                // Among sums that round alike, a later point may beat an earlier one.
                for (int tied = firstTied; tied < count; tied++) {
                    rows[tied] = beats(flat, row * dimensions, window, tied * dimensions, dimensions) ? -1 : rows[tied];
                }
                System.arraycopy(flat, row * dimensions, window, count * dimensions, dimensions);
                rows[count++] = row;
            }
        }
        return Arrays.stream(rows, 0, count).filter(row -> row >= 0).sorted().toArray();
    }

    private static boolean beats(double[] first, int firstAt, double[] second, int secondAt, int dimensions) {
        // All axes are compared without a branch, which is faster here than leaving at the first that fails.
        boolean asGood = true;
        for (int axis = 0; axis < dimensions; axis++) {
            asGood &= first[firstAt + axis] <= second[secondAt + axis];
        }
        return asGood && !Arrays.equals(first, firstAt, firstAt + dimensions, second, secondAt, secondAt + dimensions);
    }
}
